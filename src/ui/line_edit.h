#pragma once

#include <string>

#include "ui/theme.h"

namespace twiddle::ui {

/// ImGui's text box as the next item, which must fill `area`, for text in any script. ImGui does the editing;
/// what it cannot show is drawn over it. Returns whether Enter was pressed.
bool edit_line(const Rect& area, std::string& text);

}  // namespace twiddle::ui
