#include "measure/fit_goal.h"

#include "dsp/units.h"
#include "measure/curve_grid.h"
#include "measure/curves.h"

namespace twiddle {
namespace {

constexpr double kUsualBoostDb = 6;
constexpr double kNoCeilingDb = 1000;

/// Higher filters sound different at each sample rate.
constexpr double kHighestFilterHz = 16000;

/// The curve is also watched beyond hearing, where a shelf goes on.
constexpr double kLowestWatchedHz = 7;
constexpr double kHighestWatchedHz = 22000;
constexpr double kUnheardWeight = 0.02;

/// Outside the range the curve has this long to return to 0 dB, and then straying costs more than inside.
constexpr double kReturnOctaves = 1.0 / 3;
constexpr double kOutsideWeight = 3;

/// A speaker ends where it stays this far below its usual level. Boost fades in from there.
constexpr double kRollOffDb = 6;
constexpr double kBoostFadeOctaves = 0.5;

/// A dip that is narrower is a cancellation, which moves with the seat and swallows any boost.
constexpr double kLeastBoostOctaves = 0.67;

struct HzRange {
  double low = 0;
  double high = 0;

  /// Negative outside.
  double octaves_inside(double hz) const { return std::log2(std::min(hz / low, high / hz)); }
};

double ramp_of(double share) {
  return std::clamp(share, 0.0, 1.0);
}

/// The median of what is not far below the top, since a subwoofer leaves most of a curve to the noise.
double usual_level_db(const GainPoints& broad) {
  constexpr double kAliveWithinDb = 20;
  const double top_db = std::ranges::max(broad, {}, &GainPoint::gain_db).gain_db;
  std::vector<double> levels_db;
  levels_db.reserve(broad.size());
  for (const GainPoint& point : broad) {
    if (point.gain_db >= top_db - kAliveWithinDb) levels_db.push_back(point.gain_db);
  }
  std::ranges::sort(levels_db);
  return levels_db[levels_db.size() / 2];
}

/// The stretch in which the speaker and the microphone work: the one with the most level over the roll-off's.
/// So a null does not end it, and rumble or hum beyond its end does not prolong it.
HzRange passband_of(const GainPoints& measured) {
  constexpr double kMostCreditDb = 4;
  constexpr double kMostDebitDb = 10;
  const GainPoints usual_fall{{1000, 0}, {16000, -4}};
  const GainPoints level =
      curve_minus(smoothed_on_grid(measured, {{1, 0.25}}, Averaging::kPower), usual_fall);
  const double edge_db = usual_level_db(smoothed_on_grid(level, {{1, 1}}, Averaging::kDecibels)) - kRollOffDb;
  HzRange best{level.front().frequency_hz, level.back().frequency_hz};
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

/// Where the correction is 0 dB on average: the midrange and treble, which set loudness and balance. A range
/// in the bass alone is joined to what lies above it.
HzRange level_range_of(FitKind kind, HzRange range) {
  const HzRange usual = kind == FitKind::kRoom ? HzRange{300, 10000} : HzRange{100, 10000};
  constexpr double kJoinedUpToHz = 1200;
  return {std::min(std::max(usual.low, range.low), range.high / 2),
          std::max({std::min(usual.high, range.high), std::min(4 * range.high, kJoinedUpToHz),
                    std::min(2 * range.low, range.high)})};
}

FilterLimits limits_of(const FitSettings& settings, HzRange range, double most_boost_db) {
  const bool is_room = settings.kind == FitKind::kRoom;
  const bool is_exact = settings.kind == FitKind::kExact;
  const double q = settings.max_q.value_or(settings.kind == FitKind::kHeadphones ? 6 : 10);
  const double broad_q = std::min(q, 1.0);
  FilterLimits limits{.low_hz = std::min(range.low, kHighestFilterHz),
                      .high_hz = std::min(range.high, kHighestFilterHz),
                      .most_boost_db = most_boost_db > 0 ? std::min(most_boost_db + 6, 24.0) : 0,
                      .most_cut_db = is_exact ? 30.0 : 20.0,
                      .cut_qs = {{1, q}},
                      .boost_q = is_room ? std::min(q, 2.5) : q,
                      // A steeper shelf overshoots.
                      .shelf_q = std::min(q, is_room || most_boost_db <= 0 ? 0.7 : 1.2)};
  if (is_room) limits.cut_qs = {{200, q}, {300, std::min(q, 6.0)}, {500, std::min(q, 2.0)}, {1000, broad_q}};
  if (settings.kind == FitKind::kHeadphones)
    limits.cut_qs = {{8000, q}, {9000, std::min(q, 3.0)}, {11000, broad_q}};
  return limits;
}

/// Fewer points where the filters are broad, each the mean of those that it stands for.
std::vector<FitGoal::Point> thinned(const std::vector<FitGoal::Point>& points, const FilterLimits& limits) {
  constexpr double kPointsPerOctaveAndQ = 4;
  constexpr double kMostMerged = 5;
  std::vector<FitGoal::Point> few;
  few.reserve(points.size());
  for (size_t first = 0, end = 0; first < points.size(); first = end) {
    const double hz = points[first].frequency_hz;
    const bool is_far = hz < limits.low_hz / 1.3 || hz > limits.high_hz * 1.3;
    const double q = gain_db_at(limits.cut_qs, hz / 1.2);
    const double count =
        is_far ? kMostMerged
               : std::clamp(kGridPointsPerOctave / (kPointsPerOctaveAndQ * q), 1.0, kMostMerged);
    FitGoal::Point sum{.floats = points[first].floats};
    for (;
         end < points.size() && end - first < static_cast<size_t>(count) && points[end].floats == sum.floats;
         ++end) {
      for (const auto part :
           {&FitGoal::Point::frequency_hz, &FitGoal::Point::wanted_db, &FitGoal::Point::ceiling_db})
        sum.*part += points[end].*part * points[end].weight;
      sum.weight += points[end].weight;
    }
    for (const auto part :
         {&FitGoal::Point::frequency_hz, &FitGoal::Point::wanted_db, &FitGoal::Point::ceiling_db})
      sum.*part /= sum.weight;
    few.push_back(sum);
  }
  return few;
}

}  // namespace

double FilterLimits::least_q(FilterType type) const {
  return std::min(is_shelf(type) ? 0.3 : 0.2, shelf_q);
}

double FilterLimits::most_q(FilterType type, double frequency_hz, double gain_db) const {
  if (is_shelf(type)) return shelf_q;
  const double q = gain_db_at(cut_qs, frequency_hz);
  return gain_db > 0 ? std::min(q, boost_q) : q;
}

FitGoal goal_of_fit(const GainPoints& measured, const GainPoints& target, const FitSettings& settings,
                    double low_hz, double high_hz) {
  const FitKind kind = settings.kind;
  const bool is_room = kind == FitKind::kRoom;
  const bool floats = kind == FitKind::kExact && !settings.max_boost_db;
  const HzRange range{low_hz, high_hz};
  const HzRange passband = is_room ? passband_of(measured) : HzRange{1, 1e6};
  HzRange working{std::max(range.low, passband.low), std::min(range.high, passband.high)};
  if (working.low >= working.high) working = range;

  FitGoal goal{.gain_cost = is_room                   ? 2e-4
                            : kind == FitKind::kExact ? 2e-5
                                                      : 1e-4,
               .most_boost_db = floats ? kNoCeilingDb : settings.max_boost_db.value_or(kUsualBoostDb),
               .low_hz = working.low,
               .high_hz = working.high};
  goal.limits = limits_of(settings, range, goal.most_boost_db);
  const GainPoints difference = curve_minus(measured, target);
  const GainPoints excess = smoothed_for(kind, difference);
  const GainPoints broad_excess = smoothed_on_grid(difference, {{1, kLeastBoostOctaves}}, Averaging::kPower);
  const HzRange level_range = level_range_of(kind, working);
  goal.target_offset_db = mean_db_between(excess, std::max(level_range.low, passband.low),
                                          std::min(level_range.high, passband.high));

  // An end that nobody chose, at the end of hearing, needs no way back to 0 dB.
  constexpr double kNearEnd = 1.3;
  const HzRange held{
      range.low < kLowestAudibleHz * kNearEnd && !is_room && settings.low_hz.value_or(0) <= kLowestAudibleHz
          ? 1
          : range.low,
      range.high > kHighestAudibleHz / kNearEnd && settings.high_hz.value_or(1e6) >= kHighestAudibleHz
          ? 1e6
          : range.high};
  const GainPoints treble_weights{{9000, 1}, {11000, kind == FitKind::kHeadphones ? 0.3 : 0.6}};
  const double point_weight = 1 / (kGridPointsPerOctave * std::log2(range.high / range.low));
  const GainPoints grid = on_grid({}, kLowestWatchedHz, kHighestWatchedHz);
  goal.points.reserve(grid.size());
  for (const GainPoint& place : grid) {
    const double hz = place.frequency_hz;
    const double outside = ramp_of(-held.octaves_inside(hz) / kReturnOctaves);
    double ceiling_db = goal.most_boost_db;
    if (is_room) {
      const double broad_lack_db = goal.target_offset_db - gain_db_at(broad_excess, hz);
      ceiling_db = std::clamp(broad_lack_db, 0.0, ceiling_db) *
                   ramp_of(passband.octaves_inside(hz) / kBoostFadeOctaves);
    }
    const double lack_db = goal.target_offset_db - gain_db_at(excess, std::clamp(hz, range.low, range.high));
    FitGoal::Point point{.frequency_hz = hz,
                         .wanted_db = std::min(lack_db, ceiling_db) * (1 - outside),
                         .weight = point_weight * gain_db_at(treble_weights, hz),
                         .ceiling_db = ceiling_db,
                         .floats = floats && outside == 0};
    if (is_room) {
      // Room to miss on both sides, except under the roll-off.
      constexpr double kOvershootDb = 1.5;
      point.ceiling_db =
          std::min(goal.most_boost_db,
                   ceiling_db + kOvershootDb * ramp_of(passband.octaves_inside(hz) / kBoostFadeOctaves)) *
          (1 - outside);
    }
    if (hz < kLowestAudibleHz || hz > kHighestAudibleHz) {
      point.weight *= outside > 0 && range.low > kLowestAudibleHz * kNearEnd ? 0.3 : kUnheardWeight;
    } else if (outside > 0) {
      point.weight *= outside < 1 ? 0.2 : kOutsideWeight;
    }
    goal.points.push_back(point);
  }
  goal.points = thinned(goal.points, goal.limits);
  return goal;
}

}  // namespace twiddle
