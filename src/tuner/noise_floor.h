#pragma once

#include <algorithm>
#include <span>

#include "fft/vector_math.h"

namespace twiddle {

/// The mean power of the noise among some bins, which it reorders. Their lowest quarter is noise even
/// between the partials of a low note.
inline float noise_power_among(std::span<float> powers) {
  constexpr float kMeanOverQuartile = 3.476F;  // Of an exponential distribution: 1 / ln(4/3).
  const auto quartile = powers.begin() + powers.size() / 4;
  std::nth_element(powers.begin(), quartile, powers.end());
  return kMeanOverQuartile * *quartile + kPowerFloor;
}

}  // namespace twiddle
