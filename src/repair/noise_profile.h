#pragma once

#include <memory>
#include <span>
#include <vector>

#include "dsp/units.h"

namespace twiddle {

/// The mean spectrum of a steady noise. It serves sound of any rate and any channels.
struct NoiseProfile {
  double rate_hz = 0;
  std::vector<float> power;
};

/// Throws std::runtime_error, naming the cause, for a sample that is too short or silent.
NoiseProfile noise_of_sample(StreamFormat format, std::span<const float> frames);

constexpr double kMostNoiseReductionDb = 40;

struct DenoiseSettings {
  bool is_on = false;
  std::shared_ptr<const NoiseProfile> noise;  ///< With none, it finds the noise itself.
  double reduce_db = 18;                      ///< The most that is taken off.
  bool plays_removed = false;                 ///< Gives what is taken away, and not what is left.
  bool operator==(const DenoiseSettings&) const = default;
};

}  // namespace twiddle
