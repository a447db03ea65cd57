#include "ui/main_loop.h"

#include <utility>

#include "base/output_file.h"
#include "ui/fields.h"
#include "ui/screen.h"
#include "ui/widgets.h"

namespace twiddle::ui {
namespace {

void export_picture(Window& window, Screen& screen, const std::filesystem::path& path,
                    Link<Notices> notices) {
  screen.draw_view_alone();
  notices.send([path, bytes = window.end_frame_as_picture().png_bytes()](Notices& news) {
    write_whole_file(path, bytes, IfExists::kReplace);
    news.inform("Saved " + path.string());
  });
}

/// Before saving or quitting, a number that is being typed gets the frames that it needs to count.
class TypingGuard {
public:
  /// Leaves in `keys` only what can act now.
  void hold_back(Keys& keys, bool is_typing_in_view) {
    if (is_typing_in_view && frames_left_ == 0) {
      for (const Action action : {Action::kSave, Action::kQuit}) {
        if (keys.asked(action)) held_.push_back(action);
      }
      if (!held_.empty()) {
        end_typing();
        frames_left_ = kFramesToSettle;
      }
    }
    if (frames_left_ == 0) return;
    keys.clear();
    Window::wake();
    if (--frames_left_ > 0) return;
    for (const Action action : std::exchange(held_, {})) keys.ask(action);
  }

private:
  static constexpr int kFramesToSettle = 4;  ///< ImGui tells only a frame later that typing has ended.

  std::vector<Action> held_;
  int frames_left_ = 0;
};

}  // namespace

void run_window(Window& window, Workspace& workspace, const std::function<bool()>& should_stop,
                std::optional<Window::Clock::time_point> deadline) {
  Screen screen(workspace);
  const Link<Settings> settings = workspace.link<Settings>();
  const Link<SoundControl> sound = workspace.link<SoundControl>();
  const Link<AnalyzerState> analyzer = workspace.link<AnalyzerState>();
  const Link<Prompts> prompts = workspace.link<Prompts>();
  TypingGuard typing;
  std::pair<int, int> size = window.size();
  while (!should_stop() && !workspace.has_quit() && !(deadline && Window::Clock::now() >= *deadline)) {
    if (deadline) window.pacer.ask_for_frame_by(*deadline);
    if (const auto duty = workspace.next_duty()) window.pacer.ask_for_frame_by(*duty);
    window.pacer.wait_for_frame();
    if (window.take_close_request()) window.keys.ask(Action::kQuit);
    typing.hold_back(window.keys, ImGui::GetIO().WantTextInput && !prompts->file_request());
    if (window.keys.asked(Action::kQuit)) workspace.quit();
    if (const std::vector<std::filesystem::path> paths = window.take_dropped_files(); !paths.empty())
      workspace.link<FileOpener>().send(&FileOpener::open_all, paths);
    screen.take_keys(window.keys);
    window.keys.clear();
    const bool is_shown = window.is_shown();
    workspace.set_shown(is_shown);
    workspace.update();
    if (!is_shown) continue;
    window.begin_frame(settings->preferences().window.scale_percent);
    if (std::exchange(size, window.size()) != window.size()) {
      settings.send(&Settings::choose, [size](Preferences& preferences) {
        std::tie(preferences.window.width, preferences.window.height) = size;
      });
    }
    window.set_title(sound->route().source == Source::kFile ? sound->source_name() + " – Twiddle"
                                                            : "Twiddle");
    if (const std::optional<std::filesystem::path>& path = analyzer->picture_request()) {
      export_picture(window, screen, *path, workspace.link<Notices>());
      analyzer.send(&AnalyzerState::end_picture_request);
      continue;
    }
    screen.draw();
    workspace.run_commands();  // Before the slow part, so that a drag is heard at once.
    window.end_frame();
  }
}

}  // namespace twiddle::ui
