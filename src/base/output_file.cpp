#include "base/output_file.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <random>
#include <utility>

#include "base/file_attributes.h"
#include "base/paths.h"
#include "base/small_file.h"

namespace twiddle {
namespace {

constexpr int kMostLinksInChain = 40;  // As in the kernel.
constexpr off_t kCopyBlockBytes = 1 << 20;

/// Where a chain of symbolic links ends, whether or not a file is there.
std::filesystem::path end_of_links(const std::filesystem::path& path) {
  std::error_code error;
  std::filesystem::path end = std::filesystem::absolute(path, error);
  if (error) throw file_error("write", path, error.value());
  for (int links = 0; links <= kMostLinksInChain; ++links) {
    const std::filesystem::path next = std::filesystem::read_symlink(end, error);
    if (error) return end;
    end = end.parent_path() / next;  // Any ".." stays, since the folder may itself be a link.
  }
  throw file_error("write", path, ELOOP);
}

std::filesystem::path spare_name_in(const std::filesystem::path& folder) {
  return folder / fmt::format(".twiddle-{:08x}.part", std::random_device()());
}

bool flush_to_disk(int descriptor) {
  return ::fsync(descriptor) == 0 || errno == EINVAL;
}

/// Copies the bytes from `start` to `end` to the same place in another file. On failure, errno says why.
bool copy_byte_range(int from, int to, off_t start, off_t end) {
  std::string block(std::clamp<off_t>(end - start, 0, kCopyBlockBytes), '\0');
  while (start < end) {
    ssize_t count = ::pread(from, block.data(), std::min(end - start, kCopyBlockBytes), start);
    if (count > 0) count = ::pwrite(to, block.data(), count, start);
    if (count == 0) errno = EIO;
    if (count <= 0 && errno != EINTR) return false;
    start += std::max<ssize_t>(count, 0);
  }
  return true;
}

bool write_in_turn(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = ::write(descriptor, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) return false;
    bytes.remove_prefix(std::max<ssize_t>(count, 0));
  }
  return true;
}

}  // namespace

bool is_standard_output(const std::filesystem::path& path) {
  return path == "-" || path == "/dev/stdout";
}

void require_not_an_input(const std::filesystem::path& output,
                          const std::vector<std::filesystem::path>& inputs) {
  if (is_standard_output(output)) return;
  for (const std::filesystem::path& input : inputs) {
    if (is_same_file(input == "-" ? "/dev/stdin" : input, output))
      throw std::runtime_error(output.string() + " is an original, and would be lost. Choose another name.");
  }
}

FileDescriptor open_scratch_file() {
  const char* chosen = std::getenv("TMPDIR");
  for (const char* folder : {chosen, "/var/tmp", "/tmp"}) {
    if (folder == nullptr || *folder == 0) continue;
    std::string name = fmt::format("{}/twiddle-XXXXXX", folder);
    FileDescriptor file(::mkostemp(name.data(), O_CLOEXEC));
    if (file && ::unlink(name.c_str()) == 0) return file;
  }
  throw file_error("write", "a temporary file", errno);
}

bool write_at(int descriptor, int64_t offset, std::string_view bytes) {
  for (size_t done = 0; done < bytes.size();) {
    const ssize_t count = ::pwrite(descriptor, bytes.data() + done, bytes.size() - done, offset + done);
    if (count < 0 && errno != EINTR) return false;
    done += std::max<ssize_t>(count, 0);
  }
  return true;
}

OutputFile::OutputFile(std::filesystem::path path, IfExists if_exists)
    : path_(std::move(path)), target_(end_of_links(path_)), if_exists_(if_exists) {
  if (is_standard_output(path_)) {
    if (::isatty(STDOUT_FILENO) != 0)
      throw std::runtime_error("standard output is a terminal. Pipe it into a program, or name a file.");
    descriptor_ = open_scratch_file();
    return;
  }
  // By the given path, so that the kernel's rules on following other users' links hold.
  struct stat existing {};
  const bool exists = ::stat(path_.c_str(), &existing) == 0;
  if (!exists && errno != ENOENT) throw file_error("write", path_, errno);
  if (exists && !S_ISREG(existing.st_mode))
    throw std::runtime_error(path_.string() + " is not an ordinary file. Choose another name.");
  if (if_exists == IfExists::kRefuse && ::lstat(path_.c_str(), &existing) == 0) throw already_exists();
  if (exists && ::access(path_.c_str(), W_OK) != 0) throw file_error("replace", path_, errno);

  if (open_draft_in(target_.parent_path(), exists)) return;
  const int cause = errno;
  const bool is_folder_read_only = cause == EACCES || cause == EPERM || cause == EROFS;
  std::error_code error;
  const std::filesystem::path elsewhere = std::filesystem::temp_directory_path(error);
  if (!exists || !is_folder_read_only || error || !open_draft_in(elsewhere, true))
    throw file_error("write", path_, cause);
}

OutputFile::~OutputFile() {
  remove_draft_name();
}

bool OutputFile::open_draft_in(const std::filesystem::path& folder, bool is_private) {
  draft_folder_ = folder;
  const mode_t mode = is_private ? 0600 : 0666;
  if (::access("/proc/self/fd", X_OK) == 0)
    descriptor_ = FileDescriptor(::open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, mode));
  if (descriptor_) return true;
  // A memory card or a network share has no nameless files.
  const std::filesystem::path name = spare_name_in(folder);
  descriptor_ = FileDescriptor(::open(name.c_str(), O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, mode));
  if (descriptor_) draft_name_ = name;
  return !draft_name_.empty();
}

bool OutputFile::name_draft() {
  if (!draft_name_.empty()) return true;
  const std::filesystem::path name = spare_name_in(draft_folder_);
  const std::string self = fmt::format("/proc/self/fd/{}", descriptor_.get());
  if (::linkat(AT_FDCWD, self.c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) != 0) return false;
  draft_name_ = name;
  return true;
}

void OutputFile::remove_draft_name() {
  if (!draft_name_.empty()) ::unlink(draft_name_.c_str());
  draft_name_.clear();
}

std::runtime_error OutputFile::already_exists() const {
  return std::runtime_error(path_.string() +
                            " exists already. Choose another name, or add --force to replace it.");
}

void OutputFile::write(std::string_view bytes) {
  if (!write_in_turn(descriptor_.get(), bytes)) throw file_error("write", path_, errno);
}

void OutputFile::copy_draft_to_standard_output() const {
  for (off_t at = 0;; at += kCopyBlockBytes) {
    const std::string block = read_at(descriptor_.get(), at, kCopyBlockBytes);
    if (block.empty()) return;
    if (!write_in_turn(STDOUT_FILENO, block)) throw file_error("write", "standard output", errno);
  }
}

void OutputFile::commit() {
  if (is_standard_output(path_)) return copy_draft_to_standard_output();
  struct stat old {};
  const bool replaces =
      if_exists_ == IfExists::kReplace && ::stat(path_.c_str(), &old) == 0 && S_ISREG(old.st_mode);
  const bool can_stand_in = !replaces || (old.st_nlink == 1 && draft_folder_ == target_.parent_path() &&
                                          copy_file_attributes(target_, descriptor_.get()));
  if (!flush_to_disk(descriptor_.get())) throw file_error("write", path_, errno);
  if (can_stand_in) {
    if (name_draft() && rename_draft()) return;
    if (errno == EEXIST) throw already_exists();
    const bool is_mount_point = errno == EBUSY;  // As is a file that was handed to a container.
    if (!replaces || !is_mount_point) throw file_error("write", path_, errno);
  }
  copy_draft_into_target();
}

bool OutputFile::rename_draft() {
  // The name may have been taken while we worked.
  const unsigned flags = if_exists_ == IfExists::kRefuse ? RENAME_NOREPLACE : 0;
  int result = ::renameat2(AT_FDCWD, draft_name_.c_str(), AT_FDCWD, target_.c_str(), flags);
  if (result != 0 && errno == EINVAL) {  // The file system cannot check that for us.
    if (struct stat taken{}; ::lstat(target_.c_str(), &taken) == 0) throw already_exists();
    result = ::rename(draft_name_.c_str(), target_.c_str());
  }
  if (result == 0) draft_name_.clear();
  return result == 0;
}

void OutputFile::copy_draft_into_target() {
  const int draft = descriptor_.get();
  const FileDescriptor target(::open(path_.c_str(), O_WRONLY | O_CLOEXEC));
  struct stat old {};
  struct stat fresh {};
  if (!target || ::fstat(target.get(), &old) != 0 || ::fstat(draft, &fresh) != 0)
    throw file_error("replace", path_, errno);
  const off_t shared_bytes = std::min(old.st_size, fresh.st_size);

  // All that needs new room comes first, the holes and the end, while the old bytes are still whole.
  const bool holes_fit = shared_bytes == 0 || ::fallocate(target.get(), 0, 0, shared_bytes) == 0 ||
                         (errno != ENOSPC && errno != EDQUOT);
  if (!holes_fit || !copy_byte_range(draft, target.get(), shared_bytes, fresh.st_size) ||
      !flush_to_disk(target.get())) {
    const int cause = errno;
    throw file_error(::ftruncate(target.get(), old.st_size) == 0 ? "write" : "restore", path_, cause);
  }

  if (!copy_byte_range(draft, target.get(), 0, shared_bytes) ||
      ::ftruncate(target.get(), fresh.st_size) != 0 || !flush_to_disk(target.get())) {
    std::string message = file_error("write", path_, errno).what();
    message += ". It may be damaged";
    if (name_draft()) message += "; the new file is kept as " + std::exchange(draft_name_, {}).string();
    throw std::runtime_error(message);
  }

  // Whoever goes on writing now writes to the target.
  if (::lseek(target.get(), ::lseek(draft, 0, SEEK_CUR), SEEK_SET) < 0 ||
      ::dup3(target.get(), draft, O_CLOEXEC) < 0)
    throw file_error("write", path_, errno);
  remove_draft_name();
}

void write_whole_file(const std::filesystem::path& path, std::string_view bytes, IfExists if_exists) {
  OutputFile file(path, if_exists);
  file.write(bytes);
  file.commit();
}

}  // namespace twiddle
