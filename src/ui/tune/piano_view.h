#pragma once

#include "model/link.h"
#include "model/piano_tuning.h"
#include "model/tuner_state.h"
#include "ui/keys.h"
#include "ui/theme.h"

namespace twiddle::ui {

/// What the Tune view shows while the instrument is the piano.
class PianoView {
public:
  PianoView(Link<PianoShelf> shelf, Link<PianoTuning> tuning, const TunerState& tuner,
            const TunePreferences& preferences)
      : shelf_(shelf), tuning_(tuning), tuner_(tuner), preferences_(preferences) {}

  void take_keys(const Keys& keys) const;
  void draw_toolbar(Rect area) const;
  void draw(Rect area) const;

private:
  std::string shown(int note) const { return name_note(note, preferences_.spelling).shown(); }
  std::string listening_news() const;
  void draw_listening(Rect area) const;
  void draw_asked_keys(Rect row) const;
  void draw_remark(Rect row) const;

  Link<PianoShelf> shelf_;
  Link<PianoTuning> tuning_;
  const TunerState& tuner_;
  const TunePreferences& preferences_;
};

}  // namespace twiddle::ui
