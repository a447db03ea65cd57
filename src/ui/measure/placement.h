#pragma once

#include "ui/theme.h"

namespace twiddle::ui {

/// Where to hold the microphone, in a picture and a few lines.
void draw_placement(const Rect& area);

}  // namespace twiddle::ui
