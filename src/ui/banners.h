#pragma once

#include "model/workspace.h"
#include "ui/theme.h"

namespace twiddle::ui {

/// Present trouble and recent notices, at the top of `area`.
void draw_banners(const Rect& area, Workspace& workspace);

}  // namespace twiddle::ui
