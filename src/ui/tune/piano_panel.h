#pragma once

#include <string>

#include "model/link.h"
#include "model/piano_tuning.h"

namespace twiddle::ui {

/// The rows of the side panel that choose a piano and shape its curve.
class PianoPanel {
public:
  PianoPanel(Link<PianoShelf> shelf, Link<PianoTuning> tuning, const TunePreferences& preferences)
      : shelf_(shelf), tuning_(tuning), preferences_(preferences) {}

  void draw();

private:
  void draw_shelf();
  void draw_curve_choices() const;

  Link<PianoShelf> shelf_;
  Link<PianoTuning> tuning_;
  const TunePreferences& preferences_;
  std::string typed_name_;
  bool is_typing_name_ = false;
};

}  // namespace twiddle::ui
