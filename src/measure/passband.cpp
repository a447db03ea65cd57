#include "measure/passband.h"

#include "dsp/median.h"
#include "measure/curve_grid.h"

namespace twiddle {
namespace {

/// A speaker ends where it stays this far below its usual level.
constexpr double kRollOffDb = 6;

/// The median of what is not far below the top, since a subwoofer leaves most of a curve to the noise.
double usual_level_db(const GainPoints& broad) {
  constexpr double kAliveWithinDb = 20;
  const double top_db = std::ranges::max(broad, {}, &GainPoint::gain_db).gain_db;
  std::vector<double> levels_db;
  levels_db.reserve(broad.size());
  for (const GainPoint& point : broad) {
    if (point.gain_db >= top_db - kAliveWithinDb) levels_db.push_back(point.gain_db);
  }
  return upper_median_of(std::move(levels_db));
}

}  // namespace

HzSpan passband_of(const GainPoints& measured) {
  constexpr double kMostCreditDb = 4;
  constexpr double kMostDebitDb = 10;
  const GainPoints usual_fall{{1000, 0}, {16000, -4}};
  const GainPoints level =
      curve_minus(smoothed_on_grid(measured, {{1, 0.25}}, SmoothedIn::kPower), usual_fall);
  const double edge_db =
      usual_level_db(smoothed_on_grid(level, {{1, 1}}, SmoothedIn::kDecibels)) - kRollOffDb;
  HzSpan best{level.front().frequency_hz, level.back().frequency_hz};
  double best_sum_db = 0;
  double sum_db = 0;
  double start_hz = 0;
  for (const GainPoint& point : level) {
    if (sum_db == 0) start_hz = point.frequency_hz;
    sum_db = std::max(0.0, sum_db + std::clamp(point.gain_db - edge_db, -kMostDebitDb, kMostCreditDb));
    if (sum_db <= best_sum_db) continue;
    best_sum_db = sum_db;
    best = {start_hz, point.frequency_hz};
  }
  return best;
}

}  // namespace twiddle
