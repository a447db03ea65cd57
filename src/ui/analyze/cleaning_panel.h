#pragma once

#include "ui/analyze/selection_bar.h"

namespace twiddle::ui {

/// Noise reduction and hum removal, and the selection's numbers.
void draw_cleaning_panel(const RepairLinks& links, Link<SoundControl> sound);

}  // namespace twiddle::ui
