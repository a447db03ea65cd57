#pragma once

#include "dsp/gain_points.h"

// Curves with points that are even in pitch.
namespace twiddle {

constexpr int kGridPointsPerOctave = 48;

/// The curve at the grid's frequencies within that range. Where it has more detail, that is averaged in
/// power.
GainPoints on_grid(const GainPoints& curve, double low_hz, double high_hz);

enum class SmoothedIn { kPower, kDecibels };

/// Of a curve on the grid, under a bell whose width at half height, in octaves, is given by frequency.
GainPoints smoothed_on_grid(const GainPoints& curve, const GainPoints& widths_octaves, SmoothedIn scale);

/// The plain mean of the points within that range, or the nearest one's value if there are none.
double mean_db_between(const GainPoints& curve, double low_hz, double high_hz);

/// At the frequencies of `curve`.
GainPoints curve_minus(GainPoints curve, const GainPoints& other);

}  // namespace twiddle
