#include "ui/main_loop.h"

#include <utility>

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
    if (const auto path = std::exchange(workspace.picture_request, std::nullopt)) {
      screen.draw_view_alone();
      const Picture picture = window.end_frame_as_picture();
      if (workspace.notices.attempt(
              [&] { write_whole_file(*path, picture.png_bytes(), IfExists::kReplace); }))
        workspace.notices.inform("Saved " + path->string());
      continue;
    }
    screen.draw(window.keys);
    workspace.send_changes();  // Before the slow part, so that a drag is heard at once.
    window.end_frame();
  }
}

}  // namespace twiddle::ui
