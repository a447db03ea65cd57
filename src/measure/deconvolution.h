#pragma once

#include <vector>

#include "measure/pieces.h"
#include "measure/sweep_layout.h"

namespace twiddle {

/// The impulse response, with each harmonic's own response ahead of it and noise all around. Sound that was
/// recorded t seconds after the sweep passed its frequency lies at time t.
struct Deconvolution {
  std::vector<float> samples;
  size_t zero = 0;

  // The part of the recording that went into it.
  double from_seconds = 0;
  double to_seconds = 0;
};

/// Time 0 of the recording is about where the test signal starts. Marks that are known to be in their places
/// are divided out too, so that the second does not pass for a late echo.
Deconvolution deconvolve(const TimedSound& recording, RecorderClock clock, double level_db, bool has_marks);

}  // namespace twiddle
