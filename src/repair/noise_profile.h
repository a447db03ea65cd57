#pragma once

#include <memory>
#include <span>
#include <vector>

#include "dsp/units.h"
#include "repair/noise_frames.h"

namespace twiddle {

/// The mean spectrum of a steady noise. It serves sound of any rate and any channels.
struct NoiseProfile {
  double rate_hz = 0;
  std::vector<float> power;  ///< In each hertz, at even steps from 0 to half the rate.
};

/// The profile as frames of `hop` at that rate see it. It is zero above the profile's own top.
std::vector<float> noise_in_bins(const NoiseProfile& noise, double rate_hz, size_t hop);

/// Three whole frames. With fewer, the profile has holes through which the noise warbles.
constexpr double kShortestNoiseSeconds = 0.2;

/// Takes a sample of any length, in any pieces.
class NoiseLearner {
public:
  explicit NoiseLearner(StreamFormat format);

  void add(std::span<const float> frames);

  /// Throws std::runtime_error, naming the cause, for a sample that is too short or silent.
  NoiseProfile profile() const;

private:
  StreamFormat format_;
  NoiseFrames frames_;
  std::vector<double> sum_;
  size_t summed_count_ = 0;
  size_t added_frames_ = 0;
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
