#include "measure/curves.h"

#include <fmt/core.h>

#include <stdexcept>

#include "dsp/units.h"
#include "measure/curve_grid.h"

namespace twiddle {
namespace {

/// Readings in octave bands are the coarsest that people make.
constexpr size_t kLeastCurvePoints = 8;
constexpr double kLeastCurveOctaves = 1;

/// A third of an octave: tables of bands begin at 25 Hz and end at 16 kHz.
constexpr double kCoverageSlack = 1.26;

/// What even a laptop's speaker, recorded at 16 kHz, gives.
constexpr double kMidrangeLowHz = 160;
constexpr double kMidrangeHighHz = 8000;

/// Four times the distance from the speaker.
constexpr double kMostSeatDifferenceDb = 12;

/// The house curve's shelf is half way up here, and its tilt begins two octaves higher.
constexpr double kHouseShelfHz = 105;
constexpr double kHouseTiltFromHz = 400;

struct CommonRange {
  explicit CommonRange(std::span<const GainPoints> curves) {
    for (const GainPoints& curve : curves) {
      if (curve.empty()) continue;
      low_hz = std::max(low_hz, curve.front().frequency_hz);
      high_hz = std::min(high_hz, curve.back().frequency_hz);
      has_points = true;
    }
  }

  double low_hz = 1;
  double high_hz = 1e6;
  bool has_points = false;
};

}  // namespace

void require_usable_curve(const GainPoints& curve, std::string_view name) {
  if (curve.size() < kLeastCurvePoints)
    throw std::runtime_error(fmt::format("{} has only {} point{}, and a response needs at least {}", name,
                                         curve.size(), curve.size() == 1 ? "" : "s", kLeastCurvePoints));
  const double low_hz = std::max(curve.front().frequency_hz, kLowestAudibleHz);
  const double high_hz = std::min(curve.back().frequency_hz, kHighestAudibleHz);
  if (high_hz < low_hz * std::exp2(kLeastCurveOctaves))
    throw std::runtime_error(fmt::format(
        "{} covers only {:.5g} to {:.5g} Hz, and a response needs a range of at least an audible octave",
        name, curve.front().frequency_hz, curve.back().frequency_hz));
}

void require_coverage(const GainPoints& curve, std::string_view name, std::optional<double> low_hz,
                      std::optional<double> high_hz) {
  if (curve.empty()) throw std::runtime_error(fmt::format("{} has no points", name));
  const double first_hz = curve.front().frequency_hz;
  const double last_hz = curve.back().frequency_hz;
  if (first_hz > low_hz.value_or(kMidrangeLowHz) * kCoverageSlack ||
      last_hz < high_hz.value_or(kMidrangeHighHz) / kCoverageSlack)
    throw std::runtime_error(
        fmt::format("{} covers only {:.5g} to {:.5g} Hz, not the range of {:g} to {:g} Hz", name, first_hz,
                    last_hz, low_hz.value_or(kLowestAudibleHz), high_hz.value_or(kHighestAudibleHz)));
}

std::vector<GainPoints> at_one_level(std::span<const GainPoints> curves) {
  std::vector<GainPoints> moved(curves.begin(), curves.end());
  if (curves.size() < 2) return moved;
  const CommonRange range(curves);
  std::vector<double> levels_db(curves.size());
  for (size_t i = 0; i < curves.size(); ++i)
    levels_db[i] =
        mean_db_between(on_grid(curves[i], range.low_hz, range.high_hz), kLowestAudibleHz, kMidrangeHighHz);
  const double usual_db = std::ranges::min(levels_db, {}, [&](double level_db) {
    double distance_db = 0;
    for (const double other_db : levels_db) distance_db += std::abs(other_db - level_db);
    return distance_db;
  });
  for (size_t i = 0; i < curves.size(); ++i) {
    if (std::abs(levels_db[i] - usual_db) <= kMostSeatDifferenceDb) continue;
    for (GainPoint& point : moved[i]) point.gain_db += usual_db - levels_db[i];
  }
  return moved;
}

GainPoints power_mean(std::span<const GainPoints> curves) {
  const CommonRange range(curves);
  if (!range.has_points) return {};
  GainPoints mean = on_grid({}, range.low_hz, range.high_hz);
  std::vector<double> powers(mean.size());
  size_t count = 0;
  for (const GainPoints& curve : curves) {
    if (curve.empty()) continue;
    const GainPoints even = on_grid(curve, range.low_hz, range.high_hz);
    for (size_t i = 0; i < even.size(); ++i) powers[i] += db_to_power(even[i].gain_db);
    ++count;
  }
  for (size_t i = 0; i < mean.size(); ++i) mean[i].gain_db = power_to_db(powers[i] / count);
  return mean;
}

GainPoints smoothed_for(FitKind kind, const GainPoints& curve) {
  if (kind == FitKind::kExact || curve.empty()) return curve;
  const GainPoints even = power_mean({&curve, 1});
  // Above a room's modes, and above the ear canal's first resonance, detail changes with every move.
  if (kind == FitKind::kRoom)
    return smoothed_on_grid(even, {{100, 1.0 / 24}, {250, 1.0 / 10}, {500, 1.0 / 3}, {2000, 2.0 / 3}},
                            SmoothedIn::kPower);
  return smoothed_on_grid(even, {{7500, 1.0 / 16}, {8500, 1.0 / 6}, {11000, 1}}, SmoothedIn::kDecibels);
}

GainPoints HouseCurve::points() const {
  GainPoints curve = on_grid({}, 10, 24000);
  for (GainPoint& point : curve) {
    const double shelf = 1 / (1 + std::pow(point.frequency_hz / kHouseShelfHz, 4));
    const double octaves = std::log2(1 + std::pow(point.frequency_hz / kHouseTiltFromHz, 2)) / 2;
    point.gain_db = bass_db * shelf + tilt_db_per_octave * octaves;
  }
  return curve;
}

double stray_db(FitKind kind, const GainPoints& curve, const GainPoints& target, double low_hz,
                double high_hz) {
  // The difference is smoothed, so that a curve that lies on its target reads 0.
  GainPoints off = smoothed_for(kind, curve_minus(power_mean({&curve, 1}), target));
  std::erase_if(off, [&](const GainPoint& point) {
    return point.frequency_hz < low_hz || point.frequency_hz > high_hz;
  });
  if (off.empty()) return 0;
  const double mean_db = mean_db_between(off, low_hz, high_hz);
  double sum = 0;
  for (const GainPoint& point : off) sum += (point.gain_db - mean_db) * (point.gain_db - mean_db);
  return std::sqrt(sum / off.size());
}

}  // namespace twiddle
