#pragma once

#include <map>
#include <optional>
#include <span>
#include <vector>

#include "dsp/stft.h"

namespace twiddle {

struct Partial {
  int number = 1;
  double frequency_hz = 0;
  double amplitude = 0;
  double clearance = 0;  ///< Its power over that of the noise beside it.
};

struct PitchMeasurement {
  double frequency_hz = 0;              ///< Of the first partial.
  std::optional<double> phase_turns;    ///< Of the first partial at the newest sample, if it is heard well.
  std::optional<double> inharmonicity;  ///< B, if enough partials agree on it.
  std::vector<Partial> partials;
  double amplitude = 0;
  double blur_seconds = 0;  ///< The standard deviation of the window that it is an average over.
  double lag_seconds = 0;   ///< From that window's middle to the newest sample.
};

/// Measures a known note exactly: each partial's frequency is how fast its phase advances between two
/// transforms a few samples apart. That is unbiased wherever the tone lies between bins, also as it decays.
class PartialMeter {
public:
  /// The most sound that the lowest note needs.
  static constexpr double kLongestSeconds = 0.36;

  explicit PartialMeter(double rate_hz) : rate_hz_(rate_hz) {}

  /// Uses about `seconds` from the end of `sound`, and never more than there is. Nothing if no partial of
  /// the note is there.
  std::optional<PitchMeasurement> measure(std::span<const float> sound, double guess_hz, double seconds);

private:
  struct Plan {
    Stft stft;
    double window_sum;
    double blur_seconds;
  };

  Plan& plan_for(double guess_hz, double seconds, size_t sound_frames);
  std::optional<Partial> find_partial(const Plan& plan, double low_hz, double high_hz, double spacing_hz);
  double phase_turns_at_end(const Plan& plan, double frequency_hz) const;

  double rate_hz_;
  size_t lag_frames_ = 1;
  std::map<std::pair<int, int>, Plan> plans_;
  AlignedVector<Complex> earlier_;
  AlignedVector<Complex> later_;
  std::vector<float> beside_;
};

}  // namespace twiddle
