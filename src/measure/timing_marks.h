#pragma once

#include <optional>

#include "measure/pieces.h"
#include "measure/sweep_layout.h"

// In both, time 0 of the recording is about where the test signal starts.
namespace twiddle {

/// By what share the marks lie further apart than they were played. Empty unless both are heard. The room
/// does the same to both, so its echoes only help.
std::optional<double> stretch_between_marks(const TimedSound& recording);

/// A mark, compared with what the sweep's response says that it should be.
struct MarkReading {
  bool is_due = false;  ///< It should stand well above the noise.
  bool is_heard = false;
  double late_seconds = 0;
  double least_gain_db = 0;  ///< What noise, or a microphone that moves, cannot explain away.
  double most_gain_db = 0;
  std::vector<double> least_band_gains_db;  ///< By third octave.
};

/// Time 0 of `response` must be the same moment as that of the recording.
MarkReading read_mark(const TimedSound& recording, double mark_seconds, const TimedSound& response,
                      std::span<const float> mark);

}  // namespace twiddle
