#include "ui/main_loop.h"

#include "ui/screen.h"

namespace twiddle::ui {

void run_window(Window& window, Workspace& workspace, const std::function<bool()>& should_stop) {
  Screen screen(workspace);
  while (!should_stop() && !window.take_close_request()) {
    window.wait_for_frame();
    for (const std::filesystem::path& path : window.take_dropped_files())
      workspace.notices.attempt([&] { workspace.open(path); });
    workspace.update();
    if (!window.begin_frame(workspace.preferences.scale_percent)) continue;
    screen.draw(window.keys);
    workspace.send_changes();  // Before the slow part, so that a drag is heard at once.
    window.end_frame();
  }
}

}  // namespace twiddle::ui
