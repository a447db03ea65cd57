#pragma once

#include <bit>
#include <cstdint>
#include <span>

#include "fft/vector_math.h"

namespace twiddle {

/// The mean power of the noise among some bins, to 0.2 dB. Their lowest quarter is noise even between the
/// partials of a low note.
inline float noise_power_among(std::span<const float> powers) {
  constexpr float kMeanOverQuartile = 3.476F;  // Of an exponential distribution: 1 / ln(4/3).
  constexpr uint32_t kFinestBit = 1U << 19;
  // Positive floats are ordered as their bits are, and counting has no branch to mispredict.
  uint32_t quartile = 0;
  for (uint32_t bit = 1U << 30; bit >= kFinestBit; bit /= 2) {
    const auto trial = std::bit_cast<float>(quartile | bit);
    uint32_t count_below = 0;
    for (const float power : powers) count_below += power < trial ? 1 : 0;
    quartile |= count_below <= powers.size() / 4 ? bit : 0;
  }
  return kMeanOverQuartile * std::bit_cast<float>(quartile | kFinestBit / 2) + kPowerFloor;
}

}  // namespace twiddle
