#pragma once

#include <optional>
#include <vector>

#include "tuner/notes.h"
#include "tuner/scale.h"

namespace twiddle {

constexpr double kLowestA4Hz = 390;
constexpr double kHighestA4Hz = 480;

/// The pitch to tune to.
struct Target {
  int note = kNoteA4;  ///< As written. In a scale that has not twelve notes to the octave, the nearest name.
  double frequency_hz = 440;
  std::optional<size_t> string;
};

/// What is in tune: a scale on a root, placed so that A4 keeps its frequency.
struct Tuning {
  double a4_hz = 440;
  Scale scale = scale_of(Temperament::kEqual);
  int root = 0;              ///< Semitones above C, as it sounds.
  int transposition = 0;     ///< Written less sounding pitch: 2 for a trumpet in B♭.
  std::vector<int> strings;  ///< As they sound. With none, any note is a target.

  bool operator==(const Tuning&) const = default;

  /// For a note as it sounds.
  Target target_of(int note) const;

  /// The nearest string, or with none the nearest note.
  Target nearest_target(double frequency_hz) const;
  Target nearest_note(double frequency_hz) const;
};

}  // namespace twiddle
