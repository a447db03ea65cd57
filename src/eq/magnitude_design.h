#pragma once

#include <span>
#include <vector>

#include "dsp/gain_points.h"

// Filters of which only the gain is given. Each doubles its length until it fits.
namespace twiddle {

struct FittedTaps {
  std::vector<float> taps;
  double error_db = 0;  ///< The worst miss from 20 Hz to 20 kHz.
};

/// The minimum-phase filter for the sum of GraphicEQ curves, by way of the cepstrum.
FittedTaps minimum_phase_taps(std::span<const GainPoints> curves, double rate_hz);

struct DelayRange {
  size_t least_frames = 0;
  size_t most_frames = 0;
};

/// A symmetric filter with the gain of `taps` and `curves` in series. Its delay, half of its length, is
/// a power of two within `delay`.
FittedTaps linear_phase_taps(std::span<const float> taps, std::span<const GainPoints> curves, double rate_hz,
                             DelayRange delay);

}  // namespace twiddle
