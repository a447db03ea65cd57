#pragma once

#include <functional>

#include "model/workspace.h"
#include "ui/window.h"

namespace twiddle::ui {

/// Shows the workspace until the user closes the window or `should_stop` says so.
void run_window(Window& window, Workspace& workspace, const std::function<bool()>& should_stop);

}  // namespace twiddle::ui
