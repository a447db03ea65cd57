#pragma once

#include <vector>

#include "piano/piano_ear.h"
#include "tuner/pitch_tracker.h"

namespace twiddle {

/// Oldest first.
struct TunerReadings {
  std::vector<PitchReading> pitch;
  std::vector<PianoReading> piano;

  size_t size() const { return pitch.size() + piano.size(); }

  void append(const TunerReadings& later) {
    pitch.insert(pitch.end(), later.pitch.begin(), later.pitch.end());
    piano.insert(piano.end(), later.piano.begin(), later.piano.end());
  }
};

}  // namespace twiddle
