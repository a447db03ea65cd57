#pragma once

#include "model/eq_editor.h"

namespace twiddle::ui {

/// The selected band's type, values and switches.
void draw_band_panel(EqEditor& editor);

}  // namespace twiddle::ui
