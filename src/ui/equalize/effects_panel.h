#pragma once

#include "model/eq_files.h"
#include "model/link.h"

namespace twiddle::ui {

/// Crossfeed, width and balance; echo and reverb.
void draw_effects_panel(Link<EqEditor> editor, Link<EqFiles> files);

}  // namespace twiddle::ui
