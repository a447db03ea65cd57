#pragma once

#include "model/piano_tuning.h"
#include "ui/theme.h"

namespace twiddle::ui {

/// The curve over a keyboard, with a dot for each key as it stands. Returns a key that was clicked.
std::optional<int> draw_piano_plot(Rect area, const PianoShelf& shelf, const PianoTuning& tuning,
                                   Spelling spelling, double tolerance_cents);

}  // namespace twiddle::ui
