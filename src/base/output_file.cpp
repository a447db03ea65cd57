#include "base/output_file.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>

#include <cerrno>
#include <cstdio>
#include <random>

#include "base/text.h"

namespace twiddle {

OutputFile::OutputFile(std::filesystem::path path, IfExists if_exists)
    : path_(std::move(path)), if_exists_(if_exists) {
  std::error_code error;
  target_ = std::filesystem::weakly_canonical(std::filesystem::absolute(path_, error), error);
  if (error) throw file_error("write", path_, error.value());
  struct stat existing {};
  const bool exists = ::stat(target_.c_str(), &existing) == 0;
  if (exists && !S_ISREG(existing.st_mode))
    throw std::runtime_error(path_.string() + " is not an ordinary file. Choose another name.");
  if (exists && if_exists == IfExists::kRefuse) throw already_exists();
  if (exists && ::access(target_.c_str(), W_OK) != 0) throw file_error("replace", path_, errno);

  if (::access("/proc/self/fd", X_OK) == 0) {
    descriptor_ = FileDescriptor(::open(target_.parent_path().c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0666));
  }
  if (!descriptor_) {  // A memory card or a network share has no nameless files.
    const std::filesystem::path name = spare_name();
    descriptor_ = FileDescriptor(::open(name.c_str(), O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, 0666));
    if (!descriptor_) throw file_error("write", path_, errno);
    temporary_ = name;
  }
  if (exists) ::fchmod(descriptor_.get(), existing.st_mode & 0777);
}

OutputFile::~OutputFile() {
  if (!temporary_.empty()) ::unlink(temporary_.c_str());
}

std::filesystem::path OutputFile::spare_name() const {
  return target_.parent_path() / fmt::format(".twiddle-{:08x}.part", std::random_device()());
}

std::runtime_error OutputFile::already_exists() const {
  return std::runtime_error(path_.string() +
                            " exists already. Choose another name, or add --force to replace it.");
}

void OutputFile::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = ::write(descriptor_.get(), bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) throw file_error("write", path_, errno);
    bytes.remove_prefix(std::max<ssize_t>(count, 0));
  }
}

void OutputFile::commit() {
  if (::fsync(descriptor_.get()) != 0 && errno != EINVAL) throw file_error("write", path_, errno);
  if (temporary_.empty()) {
    const std::filesystem::path name = spare_name();
    const std::string self = fmt::format("/proc/self/fd/{}", descriptor_.get());
    if (::linkat(AT_FDCWD, self.c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) != 0)
      throw file_error("write", path_, errno);
    temporary_ = name;
  }
  // The name may have been taken while we worked.
  const unsigned flags = if_exists_ == IfExists::kRefuse ? RENAME_NOREPLACE : 0;
  int result = ::renameat2(AT_FDCWD, temporary_.c_str(), AT_FDCWD, target_.c_str(), flags);
  if (result != 0 && errno == EINVAL) {  // The file system cannot check that for us.
    if (::access(target_.c_str(), F_OK) == 0) throw already_exists();
    result = ::rename(temporary_.c_str(), target_.c_str());
  }
  if (result != 0) throw errno == EEXIST ? already_exists() : file_error("write", path_, errno);
  temporary_.clear();
}

void write_whole_file(const std::filesystem::path& path, std::string_view bytes, IfExists if_exists) {
  OutputFile file(path, if_exists);
  file.write(bytes);
  file.commit();
}

}  // namespace twiddle
