#pragma once

#include "model/workspace.h"

namespace twiddle::ui {

/// Choosing, opening and saving a preset, and its preamp.
void draw_preset_panel(Workspace& workspace);

/// Headroom and phase, and the parts of a preset that have no handle.
void draw_eq_output_panel(Workspace& workspace);

}  // namespace twiddle::ui
