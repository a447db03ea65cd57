#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "dsp/sliding_frames.h"
#include "dsp/units.h"
#include "tuner/note_follower.h"

namespace twiddle {

struct PitchReading {
  double time_seconds = 0;  ///< The end of the sound that it comes from.
  std::optional<PitchMeasurement> pitch;
  double turns = 0;  ///< The first partial's phase, unwrapped, for a strobe.
  bool is_too_quiet = false;
};

/// The tuner's ear: a reading every 10 ms, from past samples only. Of several channels it listens to the
/// loudest, since their sum could cancel.
class PitchTracker {
public:
  /// A positive `clock_ppm` says that the sound card takes that many more samples than it claims.
  PitchTracker(StreamFormat format, double clock_ppm);

  void push(std::span<const float> frames, const std::function<void(const PitchReading&)>& on_reading);

private:
  struct Channel {
    double offset = 0;  ///< DC, which a short window would spread over the bass.
    double energy = 0;
  };

  PitchReading read();

  StreamFormat format_;
  double true_rate_hz_;
  SlidingFrames history_;
  NoteFollower follower_;
  std::vector<Channel> channels_;
  size_t chosen_channel_ = 0;
  std::vector<float> filtered_;
  size_t hop_count_ = 0;
  double turns_ = 0;
};

}  // namespace twiddle
