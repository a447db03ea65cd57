#include "service/system_lock.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>

#include <cerrno>
#include <thread>
#include <tuple>

#include "base/deadline.h"
#include "base/local_socket.h"
#include "base/small_file.h"
#include "base/user_folders.h"

namespace twiddle {
namespace {

/// Longer than a service may take to end.
constexpr double kLockPatienceSeconds = 4;
constexpr std::chrono::milliseconds kLockRetryTime{10};

}  // namespace

std::filesystem::path system_socket_path() {
  return runtime_folder() / "system.socket";
}

std::filesystem::path system_settings_path() {
  return config_path("twiddle/system.toml");
}

std::filesystem::path system_lock_path(const std::filesystem::path& socket_path) {
  return socket_path.string() + ".lock";
}

SystemLock::SystemLock(const std::filesystem::path& socket_path) {
  make_private_folder(socket_path.parent_path());
  const std::filesystem::path path = system_lock_path(socket_path);
  // The sticky bit keeps the cleaners of runtime folders away from it.
  file_ = FileDescriptor(::open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, S_IRUSR | S_IWUSR | S_ISVTX));
  if (!file_) throw file_error("create", path, errno);
  for (const Deadline deadline(kLockPatienceSeconds); ::flock(file_.get(), LOCK_EX | LOCK_NB) != 0;) {
    if (errno != EWOULDBLOCK) throw file_error("lock", path, errno);
    if (connect_to_own_user(socket_path) || deadline.has_passed()) throw AlreadyRunning();
    std::this_thread::sleep_for(kLockRetryTime);
  }
}

void SystemLock::announce_service() const {
  const std::string line = fmt::format("{:<10}\n", ::getpid());
  std::ignore = ::pwrite(file_.get(), line.data(), line.size(), 0);
}

}  // namespace twiddle
