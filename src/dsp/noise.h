#pragma once

#include <array>
#include <cmath>
#include <cstdint>

#include "dsp/units.h"

namespace twiddle {

/// Uniform noise from -1 to 1, the same for the same seed. Wait-free.
class WhiteNoise {
public:
  static constexpr float kRms = std::numbers::inv_sqrt3_v<float>;

  explicit WhiteNoise(uint64_t seed = 1) : state_(seed) {}

  float next() noexcept {
    state_ = state_ * 6364136223846793005U + 1442695040888963407U;  // Knuth's linear congruence.
    return static_cast<float>(static_cast<int32_t>(state_ >> 32)) * 0x1p-31F;
  }

private:
  uint64_t state_;
};

/// Noise with equal power in every octave from 20 Hz up, and an RMS of 1. Wait-free.
class PinkNoise {
public:
  explicit PinkNoise(double rate_hz) {
    // Poles and zeros take turns, evenly spaced in pitch: half of the time -6 dB an octave, half flat.
    double corner_hz = 5;
    const double step = std::pow(0.9 * rate_hz / corner_hz, 1.0 / (2 * stages_.size() - 1));
    for (Stage& stage : stages_) {
      stage.pole = std::exp(-kTwoPi * corner_hz / rate_hz);
      stage.zero = std::exp(-kTwoPi * corner_hz * step / rate_hz);
      corner_hz *= step * step;
    }
    double energy = 0;
    for (int n = 0; n < rate_hz / 4; ++n) energy += std::pow(filter(n == 0 ? 1 : 0), 2);
    gain_ = 1 / (WhiteNoise::kRms * std::sqrt(energy));
  }

  float next() noexcept { return static_cast<float>(gain_ * filter(white_.next())); }

private:
  struct Stage {
    double pole = 0;
    double zero = 0;
    double state = 0;
  };

  double filter(double value) noexcept {
    for (Stage& stage : stages_) {
      const double out = value + stage.state;
      stage.state = stage.pole * out - stage.zero * value;
      value = out;
    }
    return value;
  }

  WhiteNoise white_{2};
  std::array<Stage, 8> stages_;
  double gain_ = 1;
};

}  // namespace twiddle
