#pragma once

#include "model/sound_control.h"
#include "service/system_status.h"
#include "ui/theme.h"

namespace twiddle::ui {

/// Of something that changes what is heard, and is easy to forget.
struct Reminder {
  const char* text;
  const char* tip;
};

/// Device, rate, delay and dropouts.
void draw_status_line(Rect area, const SoundControl& sound, const std::optional<SystemStatus>& system,
                      const std::vector<Reminder>& reminders);

}  // namespace twiddle::ui
