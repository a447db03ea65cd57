#pragma once

#include <map>
#include <optional>
#include <span>
#include <stdexcept>
#include <vector>

#include "piano/piano.h"

namespace twiddle {

/// Above C7 the few partials are lost among the products of the first.
constexpr int kHighestMeasuredNote = 96;

struct KeyMeasurement {
  int note = 0;                 ///< The key nearest in pitch, with a usual piano's stretch allowed for.
  double first_partial_hz = 0;  ///< From the higher partials where the first is too faint.
  std::optional<double> inharmonicity;  ///< None where too few partials tell it.
};

/// The message names the cause: no note, or a chord.
class NotOneKey : public std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Of one stroke, in one channel, with any silence before it. Throws NotOneKey.
KeyMeasurement measure_key(std::span<const float> sound, double rate_hz, double a4_hz = 440);

/// Names the takes of one piano anew, allowing for its pitch as a whole, and returns that in cents. Sound
/// cannot tell it from one a semitone away: it is taken to be from 70 flat to 30 sharp.
double name_keys_together(std::span<KeyMeasurement> takes, double a4_hz);

/// A key with several takes gets their median.
std::map<int, PianoKey> keys_from(std::span<const KeyMeasurement> takes, double a4_hz);

}  // namespace twiddle
