#pragma once

#include "ui/measure/measure_links.h"
#include "ui/theme.h"

// What leads someone who has never measured through the four steps.
namespace twiddle::ui {

constexpr float kGuideHeight = 104;

/// The steps, what to do next, and the buttons for that.
void draw_guide(Rect area, const MeasureLinks& links, View& view);

}  // namespace twiddle::ui
