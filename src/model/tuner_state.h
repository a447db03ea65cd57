#pragma once

#include <deque>
#include <optional>
#include <set>
#include <span>

#include "dsp/generator.h"
#include "model/preferences.h"
#include "tuner/pitch_tracker.h"
#include "tuner/tuning.h"

namespace twiddle {

Tuning tuning_of(const TunePreferences& preferences);

/// What the Tune view shows, made of the tracker's readings: the target, a damped needle, the strobe's
/// phase, the strings that are done, and the recent past.
class TunerState {
public:
  static constexpr double kTraceSeconds = 8;

  struct TracePoint {
    double time_seconds;
    std::optional<double> frequency_hz;
  };

  void update(std::span<const PitchReading> readings, const TunePreferences& preferences);

  /// The locked note, the note that sounds, or the last one that did.
  const std::optional<Target>& target() const { return target_; }

  /// Bridges the short gap of a new attack.
  bool is_sounding() const { return silent_seconds_ < kGapSeconds; }
  bool is_in_tune() const { return is_sounding() && is_in_tune_; }
  double cents() const { return cents_; }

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
  bool is_too_quiet = false;
  PitchMeasurement measurement;  ///< The last one, with B smoothed over the note.
  std::deque<TracePoint> trace;

private:
  static constexpr double kGapSeconds = 0.25;

  void take(const PitchReading& reading, const TunePreferences& preferences);
  Target choose_target(double frequency_hz) const;

  std::optional<TunePreferences> preferences_;
  std::optional<Target> target_;
  double cents_ = 0;
  bool is_in_tune_ = false;
  double silent_seconds_ = kTraceSeconds;
  double settled_seconds_ = 0;  ///< In tune if positive, out of tune if negative.
  double last_turns_ = 0;
  double last_time_seconds_ = 0;
};

}  // namespace twiddle
