#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

#include "eq/preset.h"

// The files that a preset points to, and how its lines name them.
namespace twiddle {

struct ReferencedFile {
  std::filesystem::path path;  ///< Where it is, or else where it is awaited.
  bool exists = false;
  std::string_view name;  ///< The start of what was written; a comment may follow.
};

/// Finds a path as it was written on Windows: with backslashes, in any letter case, perhaps in quotes
/// or before a comment. Also reads what file_reference() writes.
ReferencedFile find_referenced_file(std::string_view written, const std::filesystem::path& folder);

/// How a line names `file`: relative to `folder` if it is within, and else whole. A name that a line cannot
/// hold as it is, such as one that is not UTF-8, becomes a URI: "file:caf%E9.wav".
std::string file_reference(const std::filesystem::path& file, const std::filesystem::path& folder);

/// From the root, and without "." parts. It keeps "..", whose meaning depends on links.
std::filesystem::path whole_path(const std::filesystem::path& path);

/// Throws a LineError.
std::shared_ptr<const ImpulseResponse> read_impulse_response(const std::filesystem::path& path);

}  // namespace twiddle
