#pragma once

#include <cstddef>
#include <numbers>
#include <span>
#include <vector>

#include "measure/fit_goal.h"

namespace twiddle {

/// A bell or a shelf.
struct FitFilter {
  FilterType type = FilterType::kPeak;
  double frequency_hz = 0;
  double gain_db = 0;
  double q = 0;
};

/// What a fit moves: the logarithm of the warped frequency, the gain, and the logarithm of Q.
enum FilterUnknown { kUnknownLogWarped, kUnknownGainDb, kUnknownLogQ, kFilterUnknownCount };

constexpr float kDbPerLogPower = 10 / std::numbers::ln10_v<float>;

/// A frequency as the next two take it.
double warped_square(double hz);

/// `powers` has one value for each square.
void multiply_by_power_gain(const FitFilter& filter, std::span<const float> squares, float* powers);

/// Of its gain in dB. `slopes` gets one column, as long as `squares`, for each FilterUnknown.
void write_slopes(const FitFilter& filter, std::span<const float> squares, float* slopes);

/// Whether a limit keeps that unknown from going downhill.
bool is_pinned(const FitFilter& filter, ptrdiff_t unknown, bool would_rise, const FilterLimits& limits);

/// `step` has one value for each FilterUnknown.
FitFilter stepped(FitFilter filter, const double* step, const FilterLimits& limits);

/// Bells of every width that the limits allow, half a width apart, and shelves.
std::vector<FitFilter> starting_filters(const FilterLimits& limits, double gain_db);

}  // namespace twiddle
