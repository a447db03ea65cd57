#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>

#include "dsp/units.h"
#include "piano/key_judge.h"
#include "piano/key_measure.h"
#include "piano/partial_follower.h"
#include "piano/piano.h"
#include "piano/string_search.h"
#include "piano/stroke_watch.h"
#include "tuner/front_end.h"

namespace twiddle {

/// The partial that a technician listens to on that key.
constexpr int listened_partial(int note) {
  return note <= 47 ? 6 : note <= 71 ? 4 : note <= 83 ? 2 : 1;
}

struct PianoAim {
  PianoCurve curve;
  int note = kNoteA4;
  uint64_t choice_number = 0;  ///< When this changes, the ear goes to `note`. Otherwise it steps by itself.
  bool is_locked = false;
  double expected_cents = 0;  ///< How far from their targets the untuned keys lie.
  uint64_t piano_number = 0;  ///< When this changes, it forgets where the strings were left.
  bool operator==(const PianoAim&) const = default;
};

struct PianoReading {
  double time_seconds = 0;
  uint64_t choice_number = 0;  ///< Of the aim that it was made under.
  int note = kNoteA4;
  int partial = 1;  ///< The one that is followed.

  /// That partial's frequency over its partial_ratio() by the curve. None while the key does not sound.
  std::optional<double> first_partial_hz;
  double turns = 0;  ///< That partial's unwrapped phase over the same ratio, for a strobe.

  /// Once for each clean stroke of any key, be it the aimed one or not, when enough of it has been heard.
  std::optional<KeyMeasurement> stroke;
};

/// Follows one key of a piano, with a reading every 10 ms. It steps to a neighbour that is struck, and never
/// further.
class PianoEar {
public:
  /// A positive `clock_ppm` says that the sound card takes that many more samples than it claims.
  PianoEar(StreamFormat format, double clock_ppm);

  void aim(const PianoAim& aim);
  void push(std::span<const float> frames, const std::function<void(const PianoReading&)>& on_reading);

private:
  PianoReading read();
  void search_anew();
  void search(std::span<const float> sound);
  void follow(int note, const FoundString& string);

  TunerFrontEnd front_;
  PianoAim aim_;
  bool is_aimed_ = false;
  int note_ = kNoteA4;
  KeyJudge judge_;
  StrokeWatch strokes_;
  PartialFollower follower_;
  double turns_ = 0;

  double next_search_seconds_ = 0;  ///< Of the stroke's age.
  bool may_step_ = false;           ///< Only to a key that has just been struck.
  std::optional<double> unconfirmed_hz_;
  std::optional<int> partial_;  ///< Kept for the stroke.
};

}  // namespace twiddle
