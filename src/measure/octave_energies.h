#pragma once

#include <span>
#include <vector>

#include "measure/hz_span.h"

namespace twiddle {

/// The energy in each `step` samples behind a Butterworth band-pass with six poles.
std::vector<double> octave_energies(std::span<const float> samples, double rate_hz, HzSpan band, size_t step);

}  // namespace twiddle
