#pragma once

#include "model/analyzer_state.h"
#include "model/link.h"

namespace twiddle::ui {

void draw_generator_panel(Link<AnalyzerState> analyzer);

}  // namespace twiddle::ui
