#include "formats/audio/audio_source.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>

#include <array>
#include <cerrno>
#include <map>
#include <mutex>

#include "base/output_file.h"
#include "base/small_file.h"

namespace twiddle {
namespace {

constexpr int64_t kMostPipedBytes = int64_t{16} << 30;

std::filesystem::path path_of_descriptor(int descriptor) {
  return fmt::format("/proc/{}/fd/{}", ::getpid(), descriptor);
}

/// Takes nothing out of the pipe.
bool starts_as_wav(int pipe) {
  std::array<int, 2> ends{};
  if (::pipe2(ends.data(), O_CLOEXEC) != 0) return false;
  const FileDescriptor copy(ends[0]);
  const FileDescriptor entry(ends[1]);
  std::string magic(4, '\0');
  return ::tee(pipe, entry.get(), magic.size(), 0) > 0 &&
         ::read(copy.get(), magic.data(), magic.size()) > 0 && magic == "RIFF";
}

FileDescriptor copy_of_pipe(int pipe, const std::filesystem::path& name) {
  FileDescriptor copy = open_scratch_file();
  std::string block(size_t{1} << 16, '\0');
  for (int64_t size = 0; size <= kMostPipedBytes;) {
    const ssize_t count = ::read(pipe, block.data(), block.size());
    if (count < 0 && errno == EINTR) continue;
    if (count < 0) throw file_error("read", name, errno);
    if (count == 0 && size == 0) throw std::runtime_error(name.string() + " holds no sound: it is empty");
    if (count == 0) return copy;
    if (!write_at(copy.get(), size, std::string_view(block).substr(0, count)))
      throw file_error("keep a temporary copy of", name, errno);
    size += count;
  }
  throw std::runtime_error(name.string() + " passes 16 GiB, the limit for a pipe. Save it as a file first.");
}

}  // namespace

FileDescriptor AudioSource::open() const {
  // A named pipe would wait for a new writer if its own has finished.
  FileDescriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
  if (!file || ::fcntl(file.get(), F_SETFL, 0) != 0) throw file_error("open", name, errno);
  return file;
}

AudioSource find_audio_source(const std::filesystem::path& name, bool streams_wav) {
  const bool is_standard_input = name == "-" || name == "/dev/stdin" || name == "/dev/fd/0";
  AudioSource source{is_standard_input ? "standard input" : name, name};
  struct stat status {};
  if ((is_standard_input ? ::fstat(STDIN_FILENO, &status) : ::stat(name.c_str(), &status)) != 0)
    throw file_error("open", source.name, errno);
  if (S_ISDIR(status.st_mode)) throw file_error("open", source.name, EISDIR);
  if (is_standard_input && ::isatty(STDIN_FILENO) != 0)
    throw std::runtime_error("standard input is a terminal. Pipe sound into it, or name a file.");
  if (is_standard_input) source.path = path_of_descriptor(STDIN_FILENO);
  if (!S_ISFIFO(status.st_mode) && !S_ISSOCK(status.st_mode)) return source;

  static std::mutex mutex;
  static std::map<std::pair<dev_t, ino_t>, FileDescriptor> known_pipes;
  const std::lock_guard lock(mutex);
  FileDescriptor& known = known_pipes[{status.st_dev, status.st_ino}];
  if (!known) {
    FileDescriptor pipe(is_standard_input ? ::fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                          : ::open(name.c_str(), O_RDONLY | O_CLOEXEC));
    if (!pipe) throw file_error("open", source.name, errno);
    // Another user's pipe can be read, but not opened anew.
    const bool streams = streams_wav && ::access(path_of_descriptor(pipe.get()).c_str(), R_OK) == 0 &&
                         starts_as_wav(pipe.get());
    known = streams ? std::move(pipe) : copy_of_pipe(pipe.get(), source.name);
  }
  source.path = path_of_descriptor(known.get());
  return source;
}

}  // namespace twiddle
