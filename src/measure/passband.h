#pragma once

#include "dsp/gain_points.h"
#include "measure/hz_span.h"

namespace twiddle {

/// The stretch in which the speaker and the microphone work: the one with the most level over the roll-off's.
/// So a null does not end it, and rumble or hum beyond its end does not prolong it.
/// The curve is on the grid, and not empty.
HzSpan passband_of(const GainPoints& measured);

}  // namespace twiddle
