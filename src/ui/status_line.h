#pragma once

#include "model/workspace.h"
#include "ui/theme.h"

namespace twiddle::ui {

/// Device, rate, delay and dropouts.
void draw_status_line(Rect area, const Workspace& workspace);

}  // namespace twiddle::ui
