#pragma once

#include <vector>

#include "measure/distortion.h"
#include "measure/take.h"

namespace twiddle {

std::vector<ResponseRow> rows_of_sweep(const SweptResponse& response, const Harmonics& harmonics,
                                       const TakeOptions& options);

/// Of all of it, with no window. Its time 0 is the direct sound.
std::vector<ResponseRow> rows_of_impulse(const TimedSound& response, const TakeOptions& options);

}  // namespace twiddle
