#pragma once

#include "model/sound_control.h"
#include "ui/theme.h"

namespace twiddle::ui {

/// Device, rate, delay and dropouts.
void draw_status_line(Rect area, const SoundControl& sound, bool generates);

}  // namespace twiddle::ui
