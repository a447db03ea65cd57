#pragma once

#include <deque>
#include <optional>

#include "tuner/partial_meter.h"

namespace twiddle {

struct Vibrato {
  double centre_hz = 0;
  double rate_hz = 0;
  double width_cents = 0;  ///< To either side of the centre.
  double seconds = 0;      ///< Of the sound that shows it.
};

/// Fits a sine to the last two or three swings of the pitch.
class VibratoMeter {
public:
  /// Once a hop, with the reading if there is one.
  std::optional<Vibrato> step(const std::optional<PitchMeasurement>& pitch);

private:
  struct Sample {
    double cents;  ///< Over 1 Hz.
    double blur_seconds;
    double lag_seconds;
  };

  double true_width_cents(double centre_cents, double rate_hz) const;

  std::deque<Sample> samples_;  ///< Newest first.
  bool was_swinging_ = false;
};

}  // namespace twiddle
