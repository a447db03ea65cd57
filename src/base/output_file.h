#pragma once

#include <filesystem>
#include <string_view>

#include "base/file_descriptor.h"

namespace twiddle {

enum class IfExists { kRefuse, kReplace };

/// A file that appears whole or not at all. Until commit() it has no name, so not even a crash leaves a
/// part of it behind. Its methods throw std::runtime_error, naming the file.
class OutputFile {
public:
  OutputFile(std::filesystem::path path, IfExists if_exists);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  int descriptor() const { return descriptor_.get(); }
  void write(std::string_view bytes);

  /// Gives it its name. It stays open for writing.
  void commit();

private:
  std::filesystem::path spare_name() const;
  std::runtime_error already_exists() const;

  std::filesystem::path path_;
  std::filesystem::path target_;  ///< Where a symbolic link leads.
  IfExists if_exists_;
  FileDescriptor descriptor_;
  std::filesystem::path temporary_;  ///< Its name for the time being, where it has one.
};

void write_whole_file(const std::filesystem::path& path, std::string_view bytes, IfExists if_exists);

}  // namespace twiddle
