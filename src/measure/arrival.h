#pragma once

#include <span>

namespace twiddle {

/// Where an impulse response begins, by its samples.
struct Arrival {
  size_t start = 0;   ///< Nothing of weight comes before it.
  size_t onset = 0;   ///< The first within 20 dB of the peak, as in ISO 3382.
  double direct = 0;  ///< The top of the first strong peak.
};

/// It must not be empty. What stays under `noise_peak` is not taken for sound.
Arrival arrival_in(std::span<const float> response, double rate_hz, double noise_peak = 0);

}  // namespace twiddle
