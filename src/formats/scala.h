#pragma once

#include <filesystem>
#include <string_view>

#include "tuner/scale.h"

namespace twiddle {

/// Reads a Scala .scl file. Throws std::runtime_error, naming the file and the line.
Scale read_scala(const std::filesystem::path& path);
Scale parse_scala(std::string_view bytes, const std::filesystem::path& path);

/// Whether a file could have given these pitches.
bool is_possible_scale(const std::vector<double>& cents);

}  // namespace twiddle
