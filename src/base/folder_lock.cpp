#include "base/folder_lock.h"

#include <fcntl.h>
#include <sys/file.h>

#include <cerrno>
#include <stdexcept>
#include <thread>

#include "base/deadline.h"

namespace twiddle {

FolderLock::FolderLock(const std::filesystem::path& folder)
    : folder_(::open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC)) {
  // A holder that was stopped in its terminal must not hang this process too.
  const Deadline deadline(1);
  while (folder_ && ::flock(folder_.get(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    if (deadline.has_passed())
      throw std::runtime_error("another Twiddle is busy in " + folder.string() + ".");
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  }
}

}  // namespace twiddle
