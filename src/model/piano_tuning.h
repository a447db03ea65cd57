#pragma once

#include <array>
#include <memory>
#include <span>
#include <vector>

#include "model/piano_shelf.h"
#include "piano/piano_ear.h"
#include "tuner/pitch_tracker.h"
#include "tuner/tuning.h"

namespace twiddle {

/// Leads through a piano's tuning: a few keys are heard for the curve, and then each is tuned to it.
class PianoTuning {
public:
  /// Every A but the last. An octave apart, each is known even on a piano that is a semitone flat.
  static constexpr std::array kAskedNotes{21, 33, 45, 57, 69, 81, 93};

  /// Strokes change the curve only before the tuning, so that it stands still under the lever.
  enum class Stage { kAskedKeys, kMoreKeys, kTuning };

  PianoTuning(PianoShelf& shelf, Prompts& prompts) : shelf_(shelf), prompts_(prompts) {}

  /// For the ear.
  const std::shared_ptr<const PianoAim>& aim() const { return aim_; }

  Stage stage() const { return stage_; }
  bool is_tuning() const { return stage_ == Stage::kTuning; }
  void hear_more_keys();

  /// Does nothing until there are keys enough.
  void start_tuning();

  bool has_heard(int note) const { return shelf_.piano().key(note).cents.has_value(); }

  /// Before the tuning, the key that was measured last. In it, one that was struck too far off to step to.
  std::optional<int> struck_note() const { return struck_note_; }

  int note() const { return note_; }
  int partial() const { return partial_; }
  void go_to(int note);

  /// So far flat, a raised string and its untuned upper neighbour sound alike.
  bool needs_steps_by_hand() const;
  void step(int keys) { go_to(note_ + keys); }
  bool is_locked() const { return is_locked_; }
  void set_locked(bool locked) { is_locked_ = locked; }

  /// With any overpull.
  Target target() const;

  /// Keeps each key's frequency as it was heard.
  void set_a4_hz(double a4_hz);
  void ask_to_start_afresh();

  /// How flat the piano is, if it needs a raise that has not begun.
  std::optional<double> raise_on_offer_cents() const;
  void ask_to_raise();
  void end_raise() { set_raising(false); }

  /// Returns the readings for the needle.
  std::vector<PitchReading> update(std::span<const PianoReading> readings);

private:
  void enter(Stage stage);
  void set_raising(bool raises);
  void follow_piano();
  int key_of(const KeyMeasurement& stroke) const;
  void take_stroke(const KeyMeasurement& stroke);
  void take_standing(double first_partial_hz);
  double recent_median_hz(size_t count) const;

  PianoShelf& shelf_;
  Prompts& prompts_;
  uint64_t opening_number_ = 0;
  std::shared_ptr<const PianoAim> aim_;
  Stage stage_ = Stage::kAskedKeys;
  bool keeps_curve_ = false;  ///< A known piano's keys are asked only for their pitch.
  int note_ = kNoteA4;
  int partial_ = listened_partial(kNoteA4);
  uint64_t choice_count_ = 0;
  bool is_locked_ = false;
  std::optional<int> struck_note_;
  std::vector<double> recent_hz_;
  double heard_at_seconds_ = 0;
  double dying_turns_ = 0;  ///< What the strobe has turned while the ear gave nothing.
};

}  // namespace twiddle
