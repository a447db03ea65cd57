#include "ui/main_loop.h"

#include <tuple>
#include <utility>

#include "ui/screen.h"

namespace twiddle::ui {
namespace {

void export_picture(Window& window, Screen& screen, const std::filesystem::path& path, Notices& notices) {
  screen.draw_view_alone();
  const Picture picture = window.end_frame_as_picture();
  if (notices.attempt([&] { write_whole_file(path, picture.png_bytes(), IfExists::kReplace); }))
    notices.inform("Saved " + path.string());
}

}  // namespace

void run_window(Window& window, Workspace& workspace, const std::function<bool()>& should_stop) {
  Screen screen(workspace);
  while (!should_stop() && !workspace.has_quit) {
    window.wait_for_frame();
    if (window.take_close_request() || window.keys.asked(Action::kQuit)) workspace.quit();
    for (const std::filesystem::path& path : window.take_dropped_files())
      workspace.notices.attempt([&] { workspace.open(path); });
    workspace.update();
    if (!window.begin_frame(workspace.preferences.scale_percent)) continue;
    std::tie(workspace.preferences.window_width, workspace.preferences.window_height) = window.size();
    window.set_title(workspace.engine.route().source == Source::kFile ? workspace.source_name() + " – Twiddle"
                                                                      : "Twiddle");
    if (const auto path = std::exchange(workspace.picture_request, std::nullopt)) {
      export_picture(window, screen, *path, workspace.notices);
      continue;
    }
    screen.draw(window.keys);
    workspace.send_changes();  // Before the slow part, so that a drag is heard at once.
    window.end_frame();
  }
}

}  // namespace twiddle::ui
