#pragma once

#include <filesystem>
#include <stdexcept>
#include <string_view>
#include <vector>

#include "base/file_descriptor.h"

namespace twiddle {

enum class IfExists { kRefuse, kReplace };

/// `-` or /dev/stdout.
bool is_standard_output(const std::filesystem::path& path);

/// Throws std::runtime_error if writing `output` would replace one of `inputs`, which --force does not allow.
/// Among those, `-` is the file behind standard input. An empty path is no file.
void require_not_an_input(const std::filesystem::path& output,
                          const std::vector<std::filesystem::path>& inputs);

/// A nameless file in TMPDIR, or else on disk in /var/tmp. Throws std::runtime_error.
FileDescriptor open_scratch_file();

/// Returns false, with errno set, unless all was written.
bool write_at(int descriptor, int64_t offset, std::string_view bytes);

/// A file that appears whole or not at all. Until commit() it has no name, so not even a crash leaves a
/// part of it behind. Its methods throw std::runtime_error, naming the file.
///
/// Replacing a file changes only its bytes. Symbolic links to it stay, even if they dangled, and so do its
/// owner, group, mode, ACL, extended attributes and hard links. Where a new file cannot be given all of
/// those, or the folder is read-only, the finished bytes are copied into the old one: a full disk still
/// leaves it as it was, but a crash during the copy does not.
///
/// Standard output, unless it is a terminal, gets the bytes at commit().
class OutputFile {
public:
  OutputFile(std::filesystem::path path, IfExists if_exists);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  /// The same number before and after commit().
  int descriptor() const { return descriptor_.get(); }
  void write(std::string_view bytes);

  /// Gives it its name. It stays open for writing.
  void commit();

private:
  bool open_draft_in(const std::filesystem::path& folder, bool is_private);
  bool name_draft();
  bool rename_draft();
  void copy_draft_into_target();
  void copy_draft_to_standard_output() const;
  void remove_draft_name();
  std::runtime_error already_exists() const;

  std::filesystem::path path_;
  std::filesystem::path target_;  ///< Where symbolic links lead.
  IfExists if_exists_;
  FileDescriptor descriptor_;
  std::filesystem::path draft_folder_;  ///< The target's, unless that is read-only.
  std::filesystem::path draft_name_;    ///< Its name for the time being, where it has one.
};

void write_whole_file(const std::filesystem::path& path, std::string_view bytes, IfExists if_exists);

}  // namespace twiddle
