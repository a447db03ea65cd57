#pragma once

#include <functional>

#include "model/workspace.h"
#include "ui/window.h"

namespace twiddle::ui {

/// Shows the workspace until the user quits, `deadline` comes, or `should_stop` says so. That is asked after
/// each Window::wake().
void run_window(Window& window, Workspace& workspace, const std::function<bool()>& should_stop,
                std::optional<Window::Clock::time_point> deadline);

}  // namespace twiddle::ui
