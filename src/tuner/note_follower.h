#pragma once

#include <deque>
#include <optional>
#include <span>

#include "tuner/harmonic_series.h"
#include "tuner/onset_detector.h"
#include "tuner/partial_meter.h"
#include "tuner/peak_picker.h"

namespace twiddle {

/// Decides, hop by hop, which note is sounding.
///
/// The note is chosen from a window that opens at the attack and grows, so high notes lock at once and low
/// ones when their partials come apart. Then it is held: another note takes over only by bringing new
/// sound, or because this one has gone. That is what keeps the octave through a decay.
class NoteFollower {
public:
  static constexpr double kHopSeconds = 0.01;
  static constexpr double kHistorySeconds = PartialMeter::kLongestSeconds;

  explicit NoteFollower(double rate_hz) : rate_hz_(rate_hz), picker_(rate_hz), meter_(rate_hz) {}

  /// `sound` is the last kHistorySeconds.
  std::optional<PitchMeasurement> step(std::span<const float> sound);

  /// Whether there seems to be a note, but too faint to be sure of.
  bool is_too_quiet() const { return faint_hops_ > 20; }

private:
  struct HeldNote {
    double frequency_hz = 0;
    double seconds = 0;  ///< Since its attack.
    double loudest = 0;
    int missing_hops = 0;
  };

  void open_window(double seconds);
  PeakList find_peaks(std::span<const float> sound);
  void consider(const PeakList& list);
  bool displaces_held(const Series& series, const PeakList& list) const;
  std::optional<PitchMeasurement> follow_held(std::span<const float> sound, const PeakList& list);

  double rate_hz_;
  OnsetDetector onsets_;
  PeakPicker picker_;
  PartialMeter meter_;
  double seconds_since_onset_ = 0;
  std::deque<PeakList> recent_;  ///< Newest last.
  PeakList background_;          ///< What sounded before the attack: hum, and strings that ring on.
  std::optional<HeldNote> held_;
  double candidate_hz_ = 0;
  int candidate_hops_ = 0;
  int faint_hops_ = 0;
};

}  // namespace twiddle
