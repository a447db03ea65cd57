#pragma once

#include "model/sound_control.h"
#include "service/system_status.h"
#include "ui/theme.h"

namespace twiddle::ui {

/// Device, rate, delay and dropouts.
void draw_status_line(Rect area, const SoundControl& sound, const std::optional<SystemStatus>& system,
                      bool generates);

}  // namespace twiddle::ui
