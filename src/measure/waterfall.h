#pragma once

#include <span>
#include <vector>

namespace twiddle {

/// The spectrum of what still rings, at one moment after another.
struct Waterfall {
  std::vector<double> frequencies_hz;  ///< Even in pitch.
  double step_seconds = 0;
  std::vector<std::vector<float>> slices_db;  ///< The first is at the first sound. The highest of all is 0.
};

Waterfall waterfall_of(std::span<const float> impulse_response, double rate_hz);

}  // namespace twiddle
