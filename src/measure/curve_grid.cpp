#include "measure/curve_grid.h"

#include "dsp/units.h"

namespace twiddle {
namespace {

constexpr double kGridAnchorHz = 1000;

/// So that a frequency of the grid still counts as one after it was printed and read again.
constexpr double kGridSlackSteps = 0.02;

/// With fewer in a point's band, the line between them loses nothing.
constexpr std::ptrdiff_t kLeastPointsToAverage = 3;

double grid_level_db(const GainPoints& curve, double hz) {
  const double half_step = std::exp2(0.5 / kGridPointsPerOctave);
  const double low_hz = hz / half_step;
  const double high_hz = hz * half_step;
  const auto first = std::ranges::upper_bound(curve, low_hz, {}, &GainPoint::frequency_hz);
  const auto end = std::ranges::lower_bound(curve, high_hz, {}, &GainPoint::frequency_hz);
  if (end - first < kLeastPointsToAverage) return gain_db_at(curve, hz);
  double area = 0;
  double last_hz = low_hz;
  double last_power = db_to_power(gain_db_at(curve, low_hz));
  const auto extend_to = [&](const GainPoint& point) {
    const double power = db_to_power(point.gain_db);
    area += (point.frequency_hz - last_hz) * (power + last_power) / 2;
    last_hz = point.frequency_hz;
    last_power = power;
  };
  std::for_each(first, end, extend_to);
  extend_to({high_hz, gain_db_at(curve, high_hz)});
  return power_to_db(area / (high_hz - low_hz));
}

}  // namespace

GainPoints on_grid(const GainPoints& curve, double low_hz, double high_hz) {
  const auto step_of = [](double hz) { return kGridPointsPerOctave * std::log2(hz / kGridAnchorHz); };
  const double first = std::ceil(step_of(low_hz) - kGridSlackSteps);
  const double count = std::floor(step_of(high_hz) + kGridSlackSteps) - first + 1;
  GainPoints points(std::isfinite(count) && count > 0 ? static_cast<size_t>(count) : 0);
  for (size_t i = 0; i < points.size(); ++i) {
    const double hz = kGridAnchorHz * std::exp2((first + i) / kGridPointsPerOctave);
    points[i] = {hz, grid_level_db(curve, hz)};
  }
  return points;
}

GainPoints smoothed_on_grid(const GainPoints& curve, const GainPoints& widths_octaves, SmoothedIn scale) {
  const bool in_power = scale == SmoothedIn::kPower;
  std::vector<double> values(curve.size());
  for (size_t i = 0; i < curve.size(); ++i)
    values[i] = in_power ? db_to_power(curve[i].gain_db) : curve[i].gain_db;
  GainPoints smooth = curve;
  for (size_t i = 0; i < curve.size(); ++i) {
    // A parabola, squared: a bell that ends, so that loud parts far away do not leak into quiet ones.
    constexpr double kReachPerWidth = 0.924;
    const double reach =
        kReachPerWidth * kGridPointsPerOctave * gain_db_at(widths_octaves, curve[i].frequency_hz);
    const auto steps = static_cast<size_t>(reach);
    if (steps == 0) continue;
    double sum = 0;
    double weights = 0;
    for (size_t k = i - std::min(i, steps); k <= std::min(i + steps, curve.size() - 1); ++k) {
      const double share = (static_cast<double>(k) - i) * (1 / reach);
      const double weight = (1 - share * share) * (1 - share * share);
      sum += weight * values[k];
      weights += weight;
    }
    smooth[i].gain_db = in_power ? power_to_db(sum / weights) : sum / weights;
  }
  return smooth;
}

double mean_db_between(const GainPoints& curve, double low_hz, double high_hz) {
  double sum_db = 0;
  size_t count = 0;
  for (const GainPoint& point : curve) {
    if (point.frequency_hz < low_hz || point.frequency_hz > high_hz) continue;
    sum_db += point.gain_db;
    ++count;
  }
  return count > 0 ? sum_db / count : gain_db_at(curve, low_hz);
}

GainPoints curve_minus(GainPoints curve, const GainPoints& other) {
  for (GainPoint& point : curve) point.gain_db -= gain_db_at(other, point.frequency_hz);
  return curve;
}

}  // namespace twiddle
