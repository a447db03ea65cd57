#pragma once

#include "model/eq_files.h"
#include "model/link.h"
#include "model/sound_control.h"

namespace twiddle::ui {

/// Choosing, opening and saving a preset, and its preamp.
void draw_preset_panel(Link<EqEditor> editor, Link<EqFiles> files);

/// Headroom and phase, and the parts of a preset that have no handle.
void draw_eq_output_panel(EqualizePreferences& preferences, const SoundControl& sound, Link<EqFiles> files);

}  // namespace twiddle::ui
