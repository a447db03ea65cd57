#pragma once

#include "eq/designer.h"
#include "model/eq_editor.h"
#include "model/link.h"

namespace twiddle::ui {

/// The preset's steps that have no control of their own. One that mixes or has conditions is listed whole, in
/// order. `report` may be null.
void draw_steps_panel(Link<EqEditor> editor, const EqReport* report);

/// Of each band of the editor, whether it stands under a condition that fails.
std::vector<bool> idle_bands(const Preset& preset, const EqReport* report);

}  // namespace twiddle::ui
