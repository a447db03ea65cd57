#pragma once

#include <optional>

#include "tuner/harmonic_series.h"
#include "tuner/look.h"

namespace twiddle {

/// The note that is being shown.
struct HeldNote {
  double frequency_hz = 0;
  double seconds = 0;           ///< Since it began.
  double steady_seconds = 0;    ///< Since its pitch last moved.
  double rung_seconds = 0;      ///< The same, but slow to fall: a second pluck shakes the pitch for a moment.
  double share = 1;             ///< Of all the power that sounds.
  bool covers_another = false;  ///< It rose over a note that may ring on.
};

/// One look's word for a note other than the one that is held.
struct Nomination {
  double frequency_hz = 0;
  double sureness = 0;  ///< From 0 to 1.
  double window_seconds = 0;
  bool covers_another = false;
};

/// A note is named because it has just risen, or because it is all there is and the held one has just fallen
/// away. So a string that merely rings on, however loud, never takes the place of a newer one.
std::optional<Nomination> nominate(const Look& look, const std::optional<HeldNote>& held);

}  // namespace twiddle
