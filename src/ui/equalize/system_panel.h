#pragma once

#include "model/link.h"
#include "model/system_control.h"

namespace twiddle::ui {

/// The switch for the computer's sound, and the output whose curve is being edited.
void draw_system_switch(Link<SystemControl> system);

/// While it is on: the programs that play, and the start at login.
void draw_system_programs(Link<SystemControl> system);

}  // namespace twiddle::ui
