#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "tuner/front_end.h"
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

/// The tuner's ear: a reading every 10 ms, from past samples only. docs/tuner.md explains its stages.
class PitchTracker {
public:
  /// A positive `clock_ppm` says that the sound card takes that many more samples than it claims.
  PitchTracker(StreamFormat format, double clock_ppm);

  void push(std::span<const float> frames, const std::function<void(const PitchReading&)>& on_reading);

private:
  std::optional<PitchMeasurement> find_pitch(const TunerInput& input);
  PitchReading read();

  TunerFrontEnd front_;
  std::vector<Look> looks_;
  std::vector<std::optional<Nomination>> nominations_;  ///< Each look's latest.
  HumJudge hum_;
  NoteChooser chooser_;
  NoteFollower follower_;
  HindranceWatch hindrances_;
  double turns_ = 0;
};

}  // namespace twiddle
