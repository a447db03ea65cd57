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
  bool is_stand_in = false;  ///< What was written does not exist, but its last part does, in the folder.
  std::string_view name;     ///< The start of what was written; a comment may follow.
};

/// Finds a path as it was written on Windows: with backslashes, in any letter case, perhaps in quotes
/// or before a comment. Also reads what file_reference() writes.
ReferencedFile find_referenced_file(std::string_view written, const std::filesystem::path& folder,
                                    bool takes_stand_in);

/// How a line names `file`: relative to `folder` if it is within, and else whole. A name that a line cannot
/// hold as it is, such as one that is not UTF-8, becomes a URI: "file:caf%E9.wav".
std::string file_reference(const std::filesystem::path& file, const std::filesystem::path& folder);

/// An Include or a Convolution line that cannot be followed yet, with its file named from the root.
std::string anchored_line(std::string_view line, const std::filesystem::path& folder);

/// Whether its name says that it is sound, and so as a preset an impulse response.
bool is_response_file(const std::filesystem::path& path);

/// Throws a LineError.
std::shared_ptr<const ImpulseResponse> read_impulse_response(const std::filesystem::path& path);

}  // namespace twiddle
