#pragma once

#include <string>
#include <vector>

#include "measure/distortion.h"
#include "measure/take.h"
#include "measure/timing_marks.h"

namespace twiddle {

struct TakeEvidence {
  TimedSound recording;  ///< Time 0 is where the test signal starts in it.
  const SweptResponse& response;
  const Harmonics& harmonics;
  MarkReading first_mark;
  MarkReading second_mark;
  bool has_leap = false;  ///< The marks lie nearer or further apart than any two clocks explain.

  /// The marks and the sweep do not keep one time, so what the marks tell of drift is wrong.
  bool has_slipped() const;
};

/// Whether it is some other sound, such as song, that glides as the sweep does for a moment.
bool only_resembles_sweep(const TakeEvidence& evidence);

struct TakeDoubt {
  std::string text;  ///< With the way out.
  bool may_be_dropout = false;
};

/// What is wrong with a take. A fault that only follows from another is left out.
std::vector<TakeDoubt> doubts_about(const TakeEvidence& evidence, const TakeOptions& options);

}  // namespace twiddle
