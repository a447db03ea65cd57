#pragma once

#include "model/eq_editor.h"
#include "model/link.h"

namespace twiddle::ui {

/// The selected band's type, values and switches.
void draw_band_panel(Link<EqEditor> editor);

}  // namespace twiddle::ui
