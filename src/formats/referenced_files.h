#pragma once

#include <filesystem>
#include <memory>
#include <string_view>

#include "eq/preset.h"

// The files that a preset points to. Both functions throw a LineError.
namespace twiddle {

constexpr double kLongestImpulseSeconds = 20;

/// Finds a path as it was written on Windows: with backslashes, in any letter case, perhaps in quotes
/// or before a comment.
std::filesystem::path find_referenced_file(std::string_view written, const std::filesystem::path& folder);

std::shared_ptr<const ImpulseResponse> read_impulse_response(const std::filesystem::path& path);

}  // namespace twiddle
