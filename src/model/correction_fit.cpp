#include "model/correction_fit.h"

#include <algorithm>
#include <set>

#include "dsp/units.h"

namespace twiddle {
namespace {

constexpr std::chrono::milliseconds kChoicesRestAfter{250};

GainPoints target_of(const CorrectionChoices& choices) {
  if (choices.target.empty()) return choices.house.points();
  const GainPoints house = choices.house.points();
  GainPoints target = choices.target;
  for (GainPoint& point : target) point.gain_db += gain_db_at(house, point.frequency_hz);
  return target;
}

/// A slider at its end asks for all there is, and one that lies past a curve's end for no more than that.
FitSettings settings_of(const CorrectionChoices& choices, const GainPoints& mean, bool is_hasty) {
  FitSettings settings{.kind = choices.kind,
                       .bands = choices.bands,
                       .max_boost_db = choices.max_boost_db,
                       .is_hasty = is_hasty};
  if (choices.low_hz > std::max(kLowestAudibleHz, mean.front().frequency_hz))
    settings.low_hz = choices.low_hz;
  if (choices.high_hz < std::min(kHighestAudibleHz, mean.back().frequency_hz))
    settings.high_hz = choices.high_hz;
  return settings;
}

GainPoints curve_of(const Fit& fit, double FitRow::*column) {
  GainPoints curve(fit.rows.size());
  for (size_t i = 0; i < curve.size(); ++i) curve[i] = {fit.rows[i].frequency_hz, fit.rows[i].*column};
  return curve;
}

SpeakerFit fit_speaker(const std::vector<PlacedTake>& takes, std::optional<size_t> speaker,
                       const CorrectionChoices& choices, bool is_hasty) {
  SpeakerFit side{.speaker = speaker};
  std::vector<GainPoints> curves;
  for (const PlacedTake& placed : takes) {
    if (placed.speaker && placed.speaker != speaker) continue;
    curves.push_back(placed.take->levels());
    side.seats.push_back({.seat = placed.seat});
  }
  curves = at_one_level(curves);
  const GainPoints mean = power_mean(curves);
  require_usable_curve(mean, "what the seats have in common");
  side.fit = fit_eq(curves, target_of(choices), settings_of(choices, mean, is_hasty));

  // By the measurement, so that it stands still while the target moves.
  constexpr double kReferenceLowHz = 200;
  constexpr double kReferenceHighHz = 2000;
  constexpr int kReferencePoints = 100;
  double reference_db = 0;
  for (int i = 0; i < kReferencePoints; ++i) {
    const double hz =
        kReferenceLowHz * std::pow(kReferenceHighHz / kReferenceLowHz, 1.0 * i / kReferencePoints);
    reference_db += gain_db_at(mean, hz) / kReferencePoints;
  }
  const auto lowered = [&](GainPoints curve) {
    for (GainPoint& point : curve) point.gain_db -= reference_db;
    return curve;
  };
  for (size_t i = 0; i < curves.size(); ++i)
    side.seats[i].levels = lowered(smoothed_for(choices.kind, curves[i]));
  side.mean = lowered(smoothed_for(choices.kind, curve_of(side.fit, &FitRow::measured_db)));
  side.predicted = lowered(smoothed_for(choices.kind, curve_of(side.fit, &FitRow::predicted_db)));
  side.target = lowered(curve_of(side.fit, &FitRow::target_db));
  side.eq = curve_of(side.fit, &FitRow::eq_db);
  return side;
}

Preset preset_of(const std::vector<SpeakerFit>& speakers) {
  double preamp_db = 0;
  for (const SpeakerFit& side : speakers) preamp_db = std::min(preamp_db, side.fit.preamp_db);
  Preset preset;
  preset.add(Preamp{preamp_db});  // One for both, which keeps the balance.
  for (const SpeakerFit& side : speakers) {
    for (Band band : side.fit.bands) {
      if (side.speaker) band.channels.names = {side.speaker == 0U ? "L" : "R"};
      preset.add(band);
    }
  }
  return preset;
}

}  // namespace

bool CorrectionFit::Inputs::operator==(const Inputs& other) const {
  return choices == other.choices &&
         std::ranges::equal(takes, other.takes, {}, &PlacedTake::take, &PlacedTake::take);
}

CorrectionFit::Outcome CorrectionFit::fit_all(const Inputs& inputs, bool is_hasty) {
  Outcome outcome{inputs, is_hasty};
  std::set<std::optional<size_t>> speakers;
  for (const PlacedTake& placed : inputs.takes) speakers.insert(placed.speaker);
  if (speakers.size() > 1 && speakers.contains(std::nullopt)) speakers = {0, 1};
  try {
    for (const std::optional<size_t>& speaker : speakers)
      outcome.speakers.push_back(fit_speaker(inputs.takes, speaker, inputs.choices, is_hasty));
  } catch (const std::runtime_error& error) {
    outcome.speakers.clear();
    outcome.problem = error.what();
  }
  outcome.preset = preset_of(outcome.speakers);
  return outcome;
}

void CorrectionFit::follow(const Measurement& measurement) {
  Inputs inputs{measurement.takes, measurement.choices};
  std::erase_if(inputs.takes, [](const PlacedTake& placed) { return placed.is_check; });
  if (inputs != wanted_) {
    wanted_ = std::move(inputs);
    wanted_since_ = Clock::now();
  }
  if (std::optional<Outcome> outcome = hasty_.take(); outcome && is_settling()) shown_ = std::move(*outcome);
  if (std::optional<Outcome> outcome = careful_.take(); outcome && outcome->inputs == wanted_)
    shown_ = std::move(*outcome);
  if (wanted_.takes.empty()) shown_ = {wanted_};

  if (shown_.inputs != wanted_) {
    if (!hasty_.is_busy()) hasty_.start([inputs = wanted_] { return fit_all(inputs, true); });
  } else if (shown_.is_hasty && !careful_.is_busy() && Clock::now() > wanted_since_ + kChoicesRestAfter) {
    careful_.start([inputs = wanted_] { return fit_all(inputs, false); });
  }
}

}  // namespace twiddle
