#pragma once

#include <optional>
#include <set>
#include <span>

#include "dsp/generator.h"
#include "model/pitch_trace.h"
#include "model/preferences.h"
#include "tuner/pitch_tracker.h"
#include "tuner/tuning.h"

namespace twiddle {

Tuning tuning_of(const TunePreferences& preferences);

/// What the Tune view shows, made of the tracker's readings: the target, a damped needle, the strobe's
/// phase, the strings that are done, and the recent past.
class TunerState {
public:
  void update(std::span<const PitchReading> readings, const TunePreferences& preferences);

  /// For the piano, whose own part chooses the target. The reading then holds after the note has died.
  void aim_at(const std::optional<Target>& target);
  bool has_reading() const { return is_sounding() || (aimed_ && is_reading_of_aim_); }

  /// The locked note, the note that sounds, or the last one that did.
  const std::optional<Target>& target() const { return target_; }

  /// Bridges the short gap of a new attack.
  bool is_sounding() const { return silent_seconds_ < kGapSeconds; }
  bool is_in_tune() const { return has_reading() && is_in_tune_; }

  /// From the target. Under vibrato, that of its centre.
  double cents() const { return cents_; }
  double frequency_hz() const { return target_ ? target_->frequency_hz * std::exp2(cents_ / 1200) : 0; }

  /// The note that really sounds, if that is not the string or the locked note that is aimed at.
  std::optional<Target> far_note() const;

  /// The trace stands still while frozen, and the needle goes on.
  const PitchTrace& shown_trace() const { return frozen_trace_ ? *frozen_trace_ : trace_; }
  bool is_frozen() const { return frozen_trace_.has_value(); }
  void set_frozen(bool frozen);

  /// With no note, the tuner picks it again.
  void lock_to(std::optional<int> note) { locked_note = note; }
  void clear_done_strings() { done_strings.clear(); }
  void set_plays_reference_tone(bool plays) { plays_reference_tone = plays; }

  /// The target as a tone, for a card whose clock runs that much too fast.
  GeneratorSettings reference_tone(double clock_ppm) const;

  Tuning tuning;
  std::optional<int> locked_note;  ///< As it sounds.
  std::set<size_t> done_strings;
  bool plays_reference_tone = false;
  double strobe_turns = 0;  ///< How far the note's phase has run ahead of the target's.
  Hindrance hindrance = Hindrance::kNone;
  std::optional<Vibrato> vibrato;
  PitchMeasurement measurement;  ///< The last one, with B smoothed over the note.

private:
  static constexpr double kGapSeconds = 0.25;

  void take(const PitchReading& reading, const TunePreferences& preferences);
  Target choose_target(double frequency_hz) const;
  Target keep_through_swing(const Target& chosen, double frequency_hz, double step_seconds);

  std::optional<TunePreferences> preferences_;
  VibratoMeter vibrato_meter_;
  PitchTrace trace_;
  std::optional<PitchTrace> frozen_trace_;
  std::optional<Target> target_;
  std::optional<Target> aimed_;
  bool is_reading_of_aim_ = false;
  double cents_ = 0;
  double astray_seconds_ = 0;  ///< For which the pitch has been nearer to another target.
  bool is_in_tune_ = false;
  double silent_seconds_ = kGapSeconds;
  double settled_seconds_ = 0;  ///< In tune if positive, out of tune if negative.
  double last_turns_ = 0;
  double last_time_seconds_ = 0;
};

}  // namespace twiddle
