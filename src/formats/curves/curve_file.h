#pragma once

#include <filesystem>
#include <string_view>

#include "dsp/gain_points.h"

namespace twiddle {

/// A measured curve or a target as text: rows of Hz, dB and perhaps more. `-` is standard input.
/// Throws std::runtime_error, naming the file and the line.
GainPoints read_curve_file(const std::filesystem::path& path);
GainPoints parse_curve_file(std::string_view bytes, const std::filesystem::path& path);

/// Whether it is meant as such a curve, and not as a preset. It may still be refused.
bool looks_like_curve(const std::filesystem::path& path);

/// As opposed to audio. Neither throws.
bool is_text_file(const std::filesystem::path& path);

}  // namespace twiddle
