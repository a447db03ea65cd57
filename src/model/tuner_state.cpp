#include "model/tuner_state.h"

#include <utility>

#include "tuner/instruments.h"

namespace twiddle {
namespace {

constexpr double kDoneAfterSeconds = 0.6;
constexpr double kReferenceToneDb = -22;

/// Nearer than this, the needle and the target's name say it best.
constexpr double kFarCents = 75;

/// A swing of vibrato reaches no further than this, comes back within this, and never leaps this in a hop.
constexpr double kWidestSwingCents = 220;
constexpr double kLongestSwingSeconds = 0.13;
constexpr double kMostSwingStepCents = 70;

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
      if (target_ && !aimed_) target_ = tuning.nearest_target(target_->frequency_hz);
    }
  }
  if (locked_note && !is_sounding()) target_ = choose_target(0);
  for (const PitchReading& reading : readings) take(reading, preferences);
}

void TunerState::aim_at(const std::optional<Target>& target) {
  if (target && aimed_ && target->note == aimed_->note) {
    cents_ += cents_between(target->frequency_hz, aimed_->frequency_hz);
    is_in_tune_ = is_in_tune_ && (is_sounding() || target->frequency_hz == aimed_->frequency_hz);
  } else if (target || aimed_) {
    is_reading_of_aim_ = false;
    silent_seconds_ = kGapSeconds;
  }
  aimed_ = target;
  if (target) target_ = target;
}

GeneratorSettings TunerState::reference_tone(double clock_ppm) const {
  // The card's clock is taken to drive its output too.
  return {.is_on = plays_reference_tone,
          .waveform = Waveform::kReferenceTone,
          .frequency_hz = target_.value_or(tuning.target_of(kNoteA4)).frequency_hz / (1 + clock_ppm / 1e6),
          .level_db = kReferenceToneDb};
}

Target TunerState::choose_target(double frequency_hz) const {
  if (aimed_) return *aimed_;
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

/// A vibrato is not known for its first two swings, and the name must not follow those.
Target TunerState::keep_through_swing(const Target& chosen, double frequency_hz, double step_seconds) {
  const bool may_be_swing =
      target_ && silent_seconds_ == 0 && !vibrato && !locked_note &&
      chosen.frequency_hz != target_->frequency_hz &&
      std::abs(cents_between(target_->frequency_hz, frequency_hz)) < kWidestSwingCents &&
      std::abs(cents_between(measurement.frequency_hz, frequency_hz)) < kMostSwingStepCents;
  astray_seconds_ = may_be_swing ? astray_seconds_ + step_seconds : 0;
  return may_be_swing && astray_seconds_ < kLongestSwingSeconds ? *target_ : chosen;
}

std::optional<Target> TunerState::far_note() const {
  if (!is_sounding() || std::abs(cents_) < kFarCents || (tuning.strings.empty() && !locked_note))
    return std::nullopt;
  return tuning.nearest_note(frequency_hz());
}

void TunerState::set_frozen(bool frozen) {
  if (frozen != is_frozen()) frozen_trace_ = frozen ? std::optional(trace_) : std::nullopt;
}

void TunerState::take(const PitchReading& reading, const TunePreferences& preferences) {
  const double step_seconds =
      std::clamp(reading.time_seconds - std::exchange(last_time_seconds_, reading.time_seconds), 0.0, 0.1);
  const double advance_turns = reading.turns - std::exchange(last_turns_, reading.turns);
  vibrato = aimed_ ? std::nullopt : vibrato_meter_.step(reading.pitch);
  trace_.add(reading.time_seconds, reading.pitch ? std::optional(reading.pitch->frequency_hz) : std::nullopt,
             vibrato);
  hindrance = reading.hindrance;
  if (!reading.pitch) {
    silent_seconds_ += step_seconds;
    return;
  }
  const double centre_hz = vibrato ? vibrato->centre_hz : reading.pitch->frequency_hz;
  const Target target =
      keep_through_swing(choose_target(centre_hz), reading.pitch->frequency_hz, step_seconds);
  const double cents = cents_between(target.frequency_hz, centre_hz);
  const bool is_new = !is_sounding() || !target_ || target.frequency_hz != target_->frequency_hz ||
                      std::abs(cents - cents_) > 100;
  const double damping_seconds = preferences.damping == Damping::kFast     ? 0.02
                                 : preferences.damping == Damping::kMedium ? 0.1
                                                                           : 0.4;
  cents_ = is_new ? cents : std::lerp(cents, cents_, std::exp(-step_seconds / damping_seconds));
  strobe_turns += advance_turns - target.frequency_hz * step_seconds;
  target_ = target;
  silent_seconds_ = 0;
  is_reading_of_aim_ = true;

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
