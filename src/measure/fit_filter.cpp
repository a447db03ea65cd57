#include "measure/fit_filter.h"

#include "dsp/units.h"

namespace twiddle {
namespace {

/// On this scale a Cookbook biquad has the curve of its analogue model.
double warped(double hz) {
  return std::tan(kPi * hz / kFitRateHz);
}

/// Both of the functions on squares, since they share their terms.
template <bool kSloped>
void trace_filter(const FitFilter& filter, std::span<const float> squares, float* __restrict out) {
  const ptrdiff_t count = std::ssize(squares);
  const float* __restrict square = squares.data();
  const auto centre = static_cast<float>(warped_square(filter.frequency_hz));
  const auto a = static_cast<float>(db_to_amplitude(filter.gain_db / 2));
  const auto damping = static_cast<float>(1 / (filter.q * filter.q));
  constexpr float kScale = -2 * kDbPerLogPower;
  if (filter.type == FilterType::kPeak) {
    const float per_centre = 1 / centre;
    const float top_damping = damping * a * a;
    const float bottom_damping = damping / (a * a);
    for (ptrdiff_t i = 0; i < count; ++i) {
      const float u = square[i] * per_centre;
      const float top = (1 - u) * (1 - u) + u * top_damping;
      const float bottom = (1 - u) * (1 - u) + u * bottom_damping;
      if constexpr (kSloped) {
        const float over_top = u / top;
        const float over_bottom = u / bottom;
        const float narrowing = top_damping * over_top - bottom_damping * over_bottom;
        out[kUnknownLogWarped * count + i] = kScale * (narrowing - 2 * (1 - u) * (over_top - over_bottom));
        out[kUnknownGainDb * count + i] = (top_damping * over_top + bottom_damping * over_bottom) / 2;
        out[kUnknownLogQ * count + i] = kScale * narrowing;
      } else {
        out[i] *= top / bottom;
      }
    }
    return;
  }
  // A high shelf is its gain less the low one.
  const bool is_low = filter.type == FilterType::kLowShelf;
  const float sign = is_low ? 1 : -1;
  for (ptrdiff_t i = 0; i < count; ++i) {
    const float u = square[i] / centre;
    const float middle = u * a * damping;
    const float top = (a - u) * (a - u) + middle;
    const float bottom = (1 - a * u) * (1 - a * u) + middle;
    if constexpr (kSloped) {
      const float over_top = sign / top;
      const float over_bottom = sign / bottom;
      const float bottom_slope = (middle - 2 * a * u * (1 - a * u)) * over_bottom;
      out[kUnknownLogWarped * count + i] = kScale * ((middle - 2 * u * (a - u)) * over_top - bottom_slope);
      out[kUnknownGainDb * count + i] = (2 + (middle + 2 * a * (a - u)) * over_top - bottom_slope) / 4;
      out[kUnknownLogQ * count + i] = kScale * middle * (over_top - over_bottom);
    } else {
      out[i] *= a * a * (is_low ? top : bottom) / (is_low ? bottom : top);
    }
  }
}

FitFilter within_limits(FitFilter filter, const FilterLimits& limits) {
  filter.frequency_hz = std::clamp(filter.frequency_hz, limits.low_hz, limits.high_hz);
  filter.gain_db = std::clamp(filter.gain_db, -limits.most_cut_db, limits.most_boost_db);
  filter.q = std::min(std::max(filter.q, limits.least_q(filter.type)),
                      limits.most_q(filter.type, filter.frequency_hz, filter.gain_db));
  return filter;
}

}  // namespace

double warped_square(double hz) {
  return std::pow(warped(hz), 2);
}

void multiply_by_power_gain(const FitFilter& filter, std::span<const float> squares, float* powers) {
  trace_filter<false>(filter, squares, powers);
}

void write_slopes(const FitFilter& filter, std::span<const float> squares, float* slopes) {
  trace_filter<true>(filter, squares, slopes);
}

bool is_pinned(const FitFilter& filter, ptrdiff_t unknown, bool would_rise, const FilterLimits& limits) {
  if (unknown == kUnknownLogWarped)
    return would_rise ? filter.frequency_hz >= limits.high_hz : filter.frequency_hz <= limits.low_hz;
  if (unknown == kUnknownGainDb)
    return would_rise ? filter.gain_db >= limits.most_boost_db : filter.gain_db <= -limits.most_cut_db;
  return would_rise ? filter.q >= 0.999 * limits.most_q(filter.type, filter.frequency_hz, filter.gain_db)
                    : filter.q <= limits.least_q(filter.type);
}

FitFilter stepped(FitFilter filter, const double* step, const FilterLimits& limits) {
  const auto factor = [](double log_step) { return std::exp(std::clamp(log_step, -1.0, 1.0)); };
  filter.frequency_hz =
      std::atan(warped(filter.frequency_hz) * factor(step[kUnknownLogWarped])) * kFitRateHz / kPi;
  filter.gain_db += step[kUnknownGainDb];
  filter.q *= factor(step[kUnknownLogQ]);
  return within_limits(filter, limits);
}

std::vector<FitFilter> starting_filters(const FilterLimits& limits, double gain_db) {
  std::vector<FitFilter> filters;
  const auto add_row = [&](FilterType type, double q, double step_octaves) {
    const auto steps = static_cast<int>(std::ceil(std::log2(limits.high_hz / limits.low_hz) / step_octaves));
    for (int step = 0; step <= steps; ++step) {
      const double hz = limits.low_hz * std::exp2(step * step_octaves);
      const FitFilter filter = within_limits({type, hz, gain_db, q}, limits);
      if (filter.q > q / 2 || q < 1) filters.push_back(filter);
    }
  };
  for (const double q : {0.5, 1.2, 3.0, 8.0}) add_row(FilterType::kPeak, q, std::min(0.6 / q, 0.5));
  for (const FilterType type : {FilterType::kLowShelf, FilterType::kHighShelf}) add_row(type, 0.7, 0.5);
  return filters;
}

}  // namespace twiddle
