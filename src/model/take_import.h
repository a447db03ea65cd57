#pragma once

#include <filesystem>
#include <vector>

#include "store/measurement.h"

// Users' files as takes. All throw std::runtime_error, naming the file.
namespace twiddle {

/// With 48 points to the octave.
GainPoints read_target_curve(const std::filesystem::path& path);

PlacedTake take_of_curve_file(const std::filesystem::path& path);

/// Of a curve, a recording of the sweep, or an impulse response, whose two channels are two speakers.
std::vector<PlacedTake> takes_of_file(const std::filesystem::path& path);

}  // namespace twiddle
