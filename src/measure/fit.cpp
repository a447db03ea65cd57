#include "measure/fit.h"

#include <fmt/core.h>

#include <stdexcept>

#include "dsp/units.h"
#include "eq/sections.h"
#include "measure/curve_grid.h"
#include "measure/curves.h"
#include "measure/filter_search.h"

namespace twiddle {
namespace {

constexpr double kLeastFitOctaves = 0.5;

/// A range that shrinks by less, a third of an octave, is not worth a note.
constexpr double kNotedShrinking = 1.26;

/// For what the summed curve may rise between the frequencies at which it is looked at.
constexpr double kUnseenRiseDb = 0.02;

/// Gain in tenths of a dB, Q in hundredths, and frequency within two cents or better.
Band rounded_band(const FitFilter& filter, const FilterLimits& limits) {
  const auto rounded = [](double value, double per_unit, double least, double most) {
    const double steps = std::max(std::round(value * per_unit), std::ceil(least * per_unit - 1e-9));
    return std::min(steps, std::floor(most * per_unit + 1e-9)) / per_unit;
  };
  Band band{.type = filter.type};
  band.frequency_hz =
      rounded(filter.frequency_hz, filter.frequency_hz < 500 ? 10 : 1, limits.low_hz, limits.high_hz);
  band.gain_db = rounded(filter.gain_db, 10, -limits.most_cut_db, limits.most_boost_db);
  band.q = rounded(filter.q, 100, 0.01, limits.most_q(band.type, band.frequency_hz, band.gain_db));
  return band;
}

void add_band_curve(const Band& band, double rate_hz, double factor, GainPoints& curve) {
  for (const Section& section : sections_of(band, rate_hz)) {
    for (GainPoint& point : curve) point.gain_db += factor * section.gain_db_at(point.frequency_hz, rate_hz);
  }
}

/// Lowers boosts until the summed curve keeps under `most_db` at that rate. Returns its top.
double trim_boosts(std::vector<Band>& bands, double most_db, double rate_hz) {
  GainPoints sum = on_grid({}, 10, rate_hz / 2);
  sum.reserve(sum.size() + bands.size() + 2);
  for (const double hz : {0.1, rate_hz / 2}) sum.push_back({hz, 0});
  for (const Band& band : bands) sum.push_back({band.frequency_hz, 0});
  for (const Band& band : bands) add_band_curve(band, rate_hz, 1, sum);
  while (true) {
    const GainPoint top = std::ranges::max(sum, {}, &GainPoint::gain_db);
    if (top.gain_db <= std::max(most_db - kUnseenRiseDb, 1e-3)) return top.gain_db;
    Band& culprit = *std::ranges::max_element(bands, {}, [&](const Band& band) {
      GainPoints there{{top.frequency_hz, 0}};
      add_band_curve(band, rate_hz, 1, there);
      return there[0].gain_db;
    });
    add_band_curve(culprit, rate_hz, -1, sum);
    culprit.gain_db = (std::round(10 * culprit.gain_db) - std::copysign(1, culprit.gain_db)) / 10;
    add_band_curve(culprit, rate_hz, 1, sum);
  }
}

/// Sets the bands and the preamp.
void take_filters(Fit& fit, std::span<const FitFilter> filters, const FitGoal& goal) {
  fit.bands.reserve(filters.size());
  for (const FitFilter& filter : filters) fit.bands.push_back(rounded_band(filter, goal.limits));
  double top_db = 0;
  // Lowering one rate's top may leave the other's lower than noted, which only gives more headroom.
  for (const double rate_hz : {44100.0, kFitRateHz})
    top_db = std::max(top_db, trim_boosts(fit.bands, goal.most_boost_db, rate_hz));
  if (top_db > 1e-3) fit.preamp_db = -std::ceil(10 * (top_db + kUnseenRiseDb) - 1e-9) / 10;
  std::erase_if(fit.bands, [](const Band& band) { return band.gain_db == 0; });
  std::ranges::stable_sort(fit.bands, {}, &Band::frequency_hz);
}

GainPoints mean_of_measurements(std::span<const GainPoints> measurements, std::vector<std::string>& notes) {
  if (measurements.empty()) throw std::runtime_error("there is no measurement to fit");
  for (size_t i = 0; i < measurements.size(); ++i)
    require_usable_curve(measurements[i],
                         measurements.size() == 1 ? "the measurement" : fmt::format("measurement {}", i + 1));
  const std::vector<GainPoints> moved = at_one_level(measurements);
  for (size_t i = 0; i < moved.size(); ++i) {
    if (const double by_db = moved[i][0].gain_db - measurements[i][0].gain_db; by_db != 0)
      notes.push_back(
          fmt::format("measurement {} was moved by {:+.1f} dB, to the level of the others", i + 1, by_db));
  }
  GainPoints mean = power_mean(moved);
  std::erase_if(mean, [](const GainPoint& point) {
    return point.frequency_hz < kLowestAudibleHz || point.frequency_hz > kHighestAudibleHz;
  });
  if (mean.empty()) throw std::runtime_error("the measurements have no range of frequencies in common");
  return mean;
}

/// Narrows the fit's range to what that curve covers.
void keep_within(Fit& fit, const GainPoints& curve, std::string_view name) {
  const double first_hz = curve.front().frequency_hz;
  const double last_hz = curve.back().frequency_hz;
  const std::string cover = fmt::format("{} covers only {:.0f} to {:.0f} Hz", name, first_hz, last_hz);
  if (std::min(fit.high_hz, last_hz) < std::max(fit.low_hz, first_hz) * std::exp2(kLeastFitOctaves))
    throw std::runtime_error(
        fmt::format("{}, not the range of {:.0f} to {:.0f} Hz", cover, fit.low_hz, fit.high_hz));
  if (first_hz > fit.low_hz * kNotedShrinking || last_hz < fit.high_hz / kNotedShrinking)
    fit.notes.push_back(fmt::format("{}, so the rest is left as it is", cover));
  fit.low_hz = std::max(fit.low_hz, first_hz);
  fit.high_hz = std::min(fit.high_hz, last_hz);
}

void note_roll_offs(Fit& fit, const FitGoal& goal) {
  if (goal.low_hz > fit.low_hz * kNotedShrinking)
    fit.notes.push_back(
        fmt::format("the sound falls away below {:.0f} Hz, so nothing is boosted there", goal.low_hz));
  if (goal.high_hz < fit.high_hz / kNotedShrinking)
    fit.notes.push_back(
        fmt::format("the sound falls away above {:.0f} Hz, so nothing is boosted there", goal.high_hz));
}

}  // namespace

Preset Fit::preset() const {
  Preset result;
  if (preamp_db != 0) result.add(Preamp{preamp_db});
  for (const Band& band : bands) result.add(band);
  return result;
}

Fit fit_eq(std::span<const GainPoints> measurements, const GainPoints& target, const FitSettings& settings) {
  Fit fit{.low_hz = settings.low_hz.value_or(kLowestAudibleHz),
          .high_hz = settings.high_hz.value_or(kHighestAudibleHz)};
  const GainPoints measured = mean_of_measurements(measurements, fit.notes);
  keep_within(fit, measured, "the measurement");
  if (!target.empty()) keep_within(fit, target, "the target");
  const GainPoints even_target = on_grid(target, measured.front().frequency_hz, measured.back().frequency_hz);
  const FitGoal goal = goal_of_fit(measured, even_target, settings, fit.low_hz, fit.high_hz);
  note_roll_offs(fit, goal);
  fit.low_hz = goal.low_hz;
  fit.high_hz = goal.high_hz;

  FilterSolver solver(goal);
  const std::vector<FitFilter> filters =
      search_filters(solver, std::min(settings.bands, kMostFitBands), settings.is_hasty);
  take_filters(fit, filters, goal);

  const double offset_db = goal.target_offset_db - solver.float_db(filters);
  GainPoints predicted = measured;
  for (const Band& band : fit.bands) add_band_curve(band, kFitRateHz, 1, predicted);
  fit.rows.resize(measured.size());
  for (size_t i = 0; i < measured.size(); ++i)
    fit.rows[i] = {.frequency_hz = measured[i].frequency_hz,
                   .measured_db = measured[i].gain_db,
                   .target_db = even_target[i].gain_db + offset_db,
                   .eq_db = predicted[i].gain_db - measured[i].gain_db,
                   .predicted_db = predicted[i].gain_db};
  fit.stray_before_db = stray_db(settings.kind, measured, even_target, fit.low_hz, fit.high_hz);
  fit.stray_after_db = stray_db(settings.kind, predicted, even_target, fit.low_hz, fit.high_hz);
  return fit;
}

}  // namespace twiddle
