#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "dsp/sliding_frames.h"
#include "dsp/units.h"
#include "tuner/hindrance.h"
#include "tuner/hum_judge.h"
#include "tuner/note_chooser.h"
#include "tuner/note_follower.h"

namespace twiddle {

struct PitchReading {
  double time_seconds = 0;  ///< The end of the sound that it comes from.
  std::optional<PitchMeasurement> pitch;
  double turns = 0;  ///< The first partial's phase, unwrapped, for a strobe.
  Hindrance hindrance = Hindrance::kNone;
};

/// The tuner's ear: a reading every 10 ms, from past samples only. Of several channels it listens to the one
/// where notes are played, since their sum could cancel. docs/tuner.md explains its stages.
class PitchTracker {
public:
  /// A positive `clock_ppm` says that the sound card takes that many more samples than it claims.
  PitchTracker(StreamFormat format, double clock_ppm);

  void push(std::span<const float> frames, const std::function<void(const PitchReading&)>& on_reading);

private:
  const TunerInput& choose_input();
  std::optional<PitchMeasurement> find_pitch(const TunerInput& input);
  PitchReading read();

  double true_rate_hz_;
  std::vector<double> offsets_;  ///< DC, which a short window would spread over the bass.
  std::vector<float> filtered_;
  SlidingFrames history_;
  std::vector<TunerInput> inputs_;
  size_t chosen_input_ = 0;
  std::vector<Look> looks_;
  std::vector<std::optional<Nomination>> nominations_;  ///< Each look's latest.
  HumJudge hum_;
  NoteChooser chooser_;
  NoteFollower follower_;
  HindranceWatch hindrances_;
  size_t hop_count_ = 0;
  double turns_ = 0;
};

}  // namespace twiddle
