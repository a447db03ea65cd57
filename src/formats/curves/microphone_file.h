#pragma once

#include <filesystem>
#include <string_view>

#include "dsp/gain_points.h"

namespace twiddle {

/// A measurement microphone's own response: rows of Hz, dB and perhaps phase.
/// Throws std::runtime_error, naming the file and the line.
GainPoints read_microphone_file(const std::filesystem::path& path);
GainPoints parse_microphone_file(std::string_view bytes, const std::filesystem::path& path);

}  // namespace twiddle
