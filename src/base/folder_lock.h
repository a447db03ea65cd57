#pragma once

#include <filesystem>

#include "base/file_descriptor.h"

namespace twiddle {

/// Keeps other holders of the same lock out, from reading a file in the folder to writing it back. The
/// kernel frees it however the process ends. Where locks do not work, it holds nothing.
class FolderLock {
public:
  /// Throws std::runtime_error if another process holds it for over a second.
  explicit FolderLock(const std::filesystem::path& folder);

private:
  FileDescriptor folder_;
};

}  // namespace twiddle
