#pragma once

#include "model/workspace.h"

namespace twiddle::ui {

/// The switch that plays the input through the equalizer, where the source is one that can be.
void draw_monitor_switch(Workspace& workspace);

/// The channel, the output, the buffer and the window's scale.
void draw_device_panel(Workspace& workspace);

}  // namespace twiddle::ui
