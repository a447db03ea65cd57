#include "model/tuner_state.h"

#include <utility>

#include "tuner/instruments.h"

namespace twiddle {
namespace {

constexpr double kDoneAfterSeconds = 0.6;
constexpr double kReferenceToneDb = -22;

}  // namespace

Tuning tuning_of(const TunePreferences& preferences) {
  return {preferences.a4_hz,
          preferences.own_scale.cents.empty() ? scale_of(preferences.temperament) : preferences.own_scale,
          preferences.root, preferences.transposition,
          strings_of(preferences.instrument).value_or(std::vector<int>{})};
}

void TunerState::update(std::span<const PitchReading> readings, const TunePreferences& preferences) {
  if (preferences_ != preferences) {
    if (preferences_ && preferences_->instrument != preferences.instrument) locked_note.reset();
    preferences_ = preferences;
    const Tuning before = std::exchange(tuning, tuning_of(preferences));
    if (tuning != before) {
      done_strings.clear();
      if (target_) target_ = tuning.nearest_target(target_->frequency_hz);
    }
  }
  if (locked_note && !is_sounding()) target_ = choose_target(0);
  for (const PitchReading& reading : readings) take(reading, preferences);
}

GeneratorSettings TunerState::reference_tone(double clock_ppm) const {
  // The card's clock is taken to drive its output too.
  return {.is_on = plays_reference_tone,
          .waveform = Waveform::kReferenceTone,
          .frequency_hz = target_.value_or(tuning.target_of(kNoteA4)).frequency_hz / (1 + clock_ppm / 1e6),
          .level_db = kReferenceToneDb};
}

Target TunerState::choose_target(double frequency_hz) const {
  if (locked_note) {
    Target target = tuning.target_of(*locked_note);
    const auto string = std::ranges::find(tuning.strings, *locked_note);
    if (string != tuning.strings.end()) target.string = string - tuning.strings.begin();
    return target;
  }
  // Half-way between two notes, the name must not flicker.
  const Target nearest = tuning.nearest_target(frequency_hz);
  const auto miss = [&](const Target& target) {
    return std::abs(cents_between(target.frequency_hz, frequency_hz));
  };
  return target_ && is_sounding() && miss(*target_) < 1.2 * miss(nearest) ? *target_ : nearest;
}

void TunerState::take(const PitchReading& reading, const TunePreferences& preferences) {
  if (reading.time_seconds < last_time_seconds_) trace.clear();  // A new source.
  const double step_seconds =
      std::clamp(reading.time_seconds - std::exchange(last_time_seconds_, reading.time_seconds), 0.0, 0.1);
  const double advance_turns = reading.turns - std::exchange(last_turns_, reading.turns);
  trace.push_back(
      {reading.time_seconds, reading.pitch ? std::optional(reading.pitch->frequency_hz) : std::nullopt});
  while (trace.front().time_seconds < reading.time_seconds - kTraceSeconds) trace.pop_front();
  is_too_quiet = reading.is_too_quiet;
  if (!reading.pitch) {
    silent_seconds_ += step_seconds;
    return;
  }
  const Target target = choose_target(reading.pitch->frequency_hz);
  const double cents = cents_between(target.frequency_hz, reading.pitch->frequency_hz);
  const bool is_new = !is_sounding() || !target_ || target.frequency_hz != target_->frequency_hz ||
                      std::abs(cents - cents_) > 100;
  const double damping_seconds = preferences.damping == Damping::kFast     ? 0.02
                                 : preferences.damping == Damping::kMedium ? 0.1
                                                                           : 0.4;
  cents_ = is_new ? cents : std::lerp(cents, cents_, std::exp(-step_seconds / damping_seconds));
  strobe_turns += advance_turns - target.frequency_hz * step_seconds;
  target_ = target;
  silent_seconds_ = 0;

  const bool smooths = !is_new && measurement.inharmonicity;
  const double old_stiffness = measurement.inharmonicity.value_or(0);
  measurement = *reading.pitch;
  if (smooths)
    measurement.inharmonicity =
        std::lerp(old_stiffness, measurement.inharmonicity.value_or(old_stiffness), 0.05);

  const bool was_in_tune = is_in_tune_ && !is_new;
  is_in_tune_ = std::abs(cents_) <= preferences.tolerance_cents * (was_in_tune ? 1.25 : 1);
  settled_seconds_ = (is_new || is_in_tune_ != was_in_tune ? 0 : settled_seconds_) +
                     (is_in_tune_ ? step_seconds : -step_seconds);
  if (target.string && settled_seconds_ > kDoneAfterSeconds) done_strings.insert(*target.string);
  if (target.string && settled_seconds_ < -kDoneAfterSeconds &&
      std::abs(cents_) > 2 * preferences.tolerance_cents)
    done_strings.erase(*target.string);
}

}  // namespace twiddle
