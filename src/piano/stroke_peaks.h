#pragma once

#include <span>
#include <vector>

namespace twiddle {

struct StrokePeak {
  double hz = 0;
  double weight = 0;    ///< Its amplitude, or less if it barely stands out of the noise.
  double clear_db = 0;  ///< Over the median beside it.
};

/// The sound from just after the hammer's blow of its loudest stroke.
std::span<const float> loudest_stroke(std::span<const float> sound, double rate_hz);

/// The sines in the first `seconds`, from low to high. The strings of a unison make one peak.
std::vector<StrokePeak> stroke_peaks(std::span<const float> stroke, double rate_hz, double seconds);

}  // namespace twiddle
