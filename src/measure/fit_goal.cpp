#include "measure/fit_goal.h"

#include "dsp/median.h"
#include "dsp/units.h"
#include "measure/curve_grid.h"
#include "measure/curves.h"
#include "measure/passband.h"

namespace twiddle {
namespace {

constexpr double kUsualBoostDb = 6;
constexpr double kNoCeilingDb = 1000;

/// Enough to stop pairs of large filters that cancel. It takes about 2% off the gain of a narrow one.
constexpr double kGainCost = 2.5e-4;
constexpr double kExactGainCost = 5e-5;

/// Higher filters sound different at each sample rate.
constexpr double kHighestFilterHz = 14000;

/// The curve is also watched beyond hearing, where a shelf goes on.
constexpr double kLowestWatchedHz = 7;
constexpr double kHighestWatchedHz = 22000;
constexpr double kUnheardWeight = 0.02;

/// A curve that ends within this ratio of the end of hearing counts as whole.
constexpr double kWholeCurveSlack = 1.3;

/// Outside the range the curve has this long to return to 0 dB, and then straying costs more than inside.
constexpr double kReturnOctaves = 1.0 / 3;
constexpr double kReturnWeight = 0.2;
constexpr double kOutsideWeight = 3;

/// Boost fades in from the ends of the passband.
constexpr double kBoostFadeOctaves = 0.5;

/// Boosts follow only detail of this width. A much narrower dip is a cancellation, which moves with the seat
/// and swallows any boost.
constexpr double kLeastBoostOctaves = 0.67;

/// How far a room's curve may pass the boost that is wanted, so that it can miss on both sides.
constexpr double kOvershootDb = 1.5;

/// Boosts are limited and cuts are not. The midrange and treble may sink by this much on average, which moves
/// no stereo image.
constexpr double kMostSinkingDb = 0.3;

constexpr HzSpan kAllHz{1, 1e6};

double ramp_of(double share) {
  return std::clamp(share, 0.0, 1.0);
}

/// The higher of the mean, which a peak nearby raises, and the median, which no null lowers.
GainPoints without_nulls(const GainPoints& curve) {
  constexpr auto kReach = static_cast<size_t>(kLeastBoostOctaves * kGridPointsPerOctave / 2);
  GainPoints broad = smoothed_on_grid(curve, {{1, kLeastBoostOctaves}}, SmoothedIn::kPower);
  std::vector<double> levels_db(curve.size());
  std::ranges::transform(curve, levels_db.begin(), &GainPoint::gain_db);
  for (size_t i = 0; i < curve.size(); ++i) {
    const double median_db = upper_median_of({levels_db.begin() + (i - std::min(i, kReach)),
                                              levels_db.begin() + std::min(i + kReach + 1, curve.size())});
    broad[i].gain_db = std::max(broad[i].gain_db, median_db);
  }
  return broad;
}

/// Where the correction is 0 dB on average: the midrange and treble, which set loudness and balance. A range
/// in the bass alone is joined to what lies above it.
HzSpan level_range_of(FitKind kind, HzSpan range) {
  const HzSpan usual = kind == FitKind::kRoom ? HzSpan{300, 10000} : HzSpan{100, 10000};
  constexpr double kJoinedUpToHz = 1200;
  return {std::min(std::max(usual.low, range.low), range.high / 2),
          std::max({std::min(usual.high, range.high), std::min(4 * range.high, kJoinedUpToHz),
                    std::min(2 * range.low, range.high)})};
}

FilterLimits limits_of(const FitSettings& settings, HzSpan range, double most_boost_db) {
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

FitGoal::Point merged(std::span<const FitGoal::Point> points) {
  FitGoal::Point mean{.floats = points[0].floats};
  for (const FitGoal::Point& point : points) mean.weight += point.weight;
  for (const FitGoal::Point& point : points) {
    const double share = point.weight / mean.weight;
    mean.frequency_hz += share * point.frequency_hz;
    mean.wanted_db += share * point.wanted_db;
    mean.ceiling_db += share * point.ceiling_db;
  }
  return mean;
}

/// Fewer points where the filters are broad or far away.
std::vector<FitGoal::Point> thinned(std::span<const FitGoal::Point> points, const FilterLimits& limits) {
  constexpr double kPointsPerOctaveAndQ = 4;
  constexpr double kMostMerged = 5;
  constexpr double kNarrowReachOctaves = 0.3;
  std::vector<FitGoal::Point> few;
  few.reserve(points.size());
  while (!points.empty()) {
    const double hz = points[0].frequency_hz;
    const bool is_far = HzSpan{limits.low_hz, limits.high_hz}.octaves_inside(hz) < -kNarrowReachOctaves;
    const double q = is_far ? 1 : gain_db_at(limits.cut_qs, hz / std::exp2(kNarrowReachOctaves));
    const auto most =
        static_cast<size_t>(std::min(kGridPointsPerOctave / (kPointsPerOctaveAndQ * q), kMostMerged));
    size_t count = 1;
    while (count < std::min(most, points.size()) && points[count].floats == points[0].floats) ++count;
    few.push_back(merged(points.first(count)));
    points = points.subspan(count);
  }
  return few;
}

class GoalMaker {
public:
  GoalMaker(const GainPoints& measured, const GainPoints& target, const FitSettings& settings, HzSpan range)
      : settings_(settings),
        is_room_(settings.kind == FitKind::kRoom),
        floats_(settings.kind == FitKind::kExact && !settings.max_boost_db),
        most_boost_db_(floats_ ? kNoCeilingDb : settings.max_boost_db.value_or(kUsualBoostDb)),
        range_(range),
        followed_(range),
        passband_(is_room_ ? passband_of(measured) : kAllHz) {
    const GainPoints difference = curve_minus(measured, target);
    excess_ = smoothed_for(settings.kind, difference);
    if (is_room_) broad_excess_ = without_nulls(difference);
    // An end that nobody chose, at the end of hearing, needs no way back to 0 dB.
    if (!is_room_ && settings.low_hz.value_or(0) <= kLowestAudibleHz &&
        range.low < kLowestAudibleHz * kWholeCurveSlack)
      followed_.low = kAllHz.low;
    if (settings.high_hz.value_or(kAllHz.high) >= kHighestAudibleHz &&
        range.high > kHighestAudibleHz / kWholeCurveSlack)
      followed_.high = kAllHz.high;
  }

  FitGoal make() const {
    HzSpan working = range_.within(passband_);
    if (working.low >= working.high) working = range_;
    FitGoal goal{
        .limits = limits_of(settings_, range_, most_boost_db_),
        .gain_cost = settings_.kind == FitKind::kExact ? kExactGainCost : kGainCost,
        .most_boost_db = most_boost_db_,
        .target_offset_db = target_offset_db(level_range_of(settings_.kind, working).within(passband_)),
        .low_hz = working.low,
        .high_hz = working.high};
    const GainPoints grid = on_grid({}, kLowestWatchedHz, kHighestWatchedHz);
    std::vector<FitGoal::Point> points(grid.size());
    for (size_t i = 0; i < grid.size(); ++i)
      points[i] = point_at(grid[i].frequency_hz, goal.target_offset_db);
    goal.points = thinned(points, goal.limits);
    return goal;
  }

private:
  double target_offset_db(HzSpan level_range) const {
    constexpr double kStepDb = 0.02;
    constexpr int kFirstStride = 256;
    double offset_db = mean_db_between(excess_, level_range.low, level_range.high);
    if (!is_room_) return offset_db;
    GainPoints wanted = on_grid({}, level_range.low, level_range.high);
    const auto sinks_at = [&](double trial_db) {
      for (GainPoint& point : wanted) point.gain_db = point_at(point.frequency_hz, trial_db).wanted_db;
      return mean_db_between(wanted, level_range.low, level_range.high) < -kMostSinkingDb;
    };
    for (int stride = sinks_at(offset_db) ? kFirstStride : 0; stride > 0; stride /= 2) {
      if (sinks_at(offset_db + stride * kStepDb)) offset_db += stride * kStepDb;
    }
    return offset_db;
  }

  FitGoal::Point point_at(double hz, double offset_db) const {
    const double outside = ramp_of(-followed_.octaves_inside(hz) / kReturnOctaves);
    double boost_db = most_boost_db_;
    double ceiling_db = most_boost_db_;
    if (is_room_) {
      const double fade = ramp_of(passband_.octaves_inside(hz) / kBoostFadeOctaves);
      boost_db = fade * std::clamp(offset_db - gain_db_at(broad_excess_, hz), 0.0, most_boost_db_);
      ceiling_db = (1 - outside) * std::min(most_boost_db_, boost_db + fade * kOvershootDb);
    }
    const double lack_db = offset_db - gain_db_at(excess_, std::clamp(hz, range_.low, range_.high));
    return {.frequency_hz = hz,
            .wanted_db = (1 - outside) * std::min(lack_db, boost_db),
            .weight = weight_at(hz, outside) / (kGridPointsPerOctave * std::log2(range_.high / range_.low)),
            .ceiling_db = ceiling_db,
            .floats = floats_ && outside == 0};
  }

  double weight_at(double hz, double outside) const {
    if (hz < kLowestAudibleHz || hz > kHighestAudibleHz) return kUnheardWeight;
    if (outside > 0) return outside < 1 ? kReturnWeight : kOutsideWeight;
    // The top octave is heard least, and measured worst.
    return std::lerp(1.0, settings_.kind == FitKind::kHeadphones ? 0.3 : 0.6, ramp_of((hz - 9000) / 2000));
  }

  FitSettings settings_;
  bool is_room_;
  bool floats_;
  double most_boost_db_;
  HzSpan range_;
  HzSpan followed_;  ///< Beyond it the curve returns to 0 dB.
  HzSpan passband_;
  GainPoints excess_;  ///< Of the measurement over the target.
  GainPoints broad_excess_;
};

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
  return GoalMaker(measured, target, settings, {low_hz, high_hz}).make();
}

}  // namespace twiddle
