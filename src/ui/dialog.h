#pragma once

#include <optional>
#include <string_view>

#include "model/workspace.h"
#include "ui/keys.h"
#include "ui/theme.h"

namespace twiddle::ui {

/// A box over the dimmed window. If it returns an area, fill that and call end_dialog(). `size` is at 100%.
std::optional<Rect> begin_dialog(const char* id, std::string_view title, ImVec2 size);
void end_dialog(bool closes);

/// Shows the workspace's question, if it has one.
void draw_question(Workspace& workspace);

}  // namespace twiddle::ui
