#include "model/recording_control.h"

#include <fmt/core.h>

#include "model/labels.h"
#include "plot/axis.h"

namespace twiddle {

void RecordingControl::ask_to_start() {
  prompts_.ask_for_file({"Record the input",
                         true,
                         {".wav", ".flac"},
                         "Recording " + time_stamp() + ".wav",
                         [this](const auto& path) {
                           control_.require_not_playing(path);
                           engine_.start_recording(path);
                           if (sound_.route.source == Source::kFile && !sound_.transport.playing)
                             notices_.inform("The file is paused, so nothing is recorded until it plays.");
                         }});
}

void RecordingControl::stop() {
  if (!engine_.state().recording) return;
  const RecordingState ended = engine_.stop_recording();
  std::string text =
      ended.problem.empty()
          ? fmt::format("Recorded {} to {}", clock_label(ended.seconds), ended.path.string())
          : fmt::format("The recording ended after {}: {}", clock_label(ended.seconds), ended.problem);
  if (ended.gap_count > 0) {
    text += fmt::format(
        ". Sound was lost {}, for {:.1f} s in all. Silence stands there, so the timing holds.",
        ended.gap_count == 1 ? "once" : fmt::format("{} times", ended.gap_count), ended.gap_seconds);
  }
  const Notice notice{.text = text,
                      .is_trouble = !ended.problem.empty() || ended.gap_count > 0,
                      .action_label = "Open it",
                      .action = [this, path = ended.path] { open(path); }};
  if (notice.is_trouble) return notices_.post(notice);
  notices_.offer("recording", notice);
}

void RecordingControl::open(const std::filesystem::path& recorded) {
  control_.play_files({recorded});
  settings_.choose([](Preferences& preferences) {
    preferences.window.view = View::kAnalyze;
    preferences.analyze.shows_whole_file = true;
  });
}

void RecordingControl::update() {
  if (state() && !state()->problem.empty()) stop();
}

}  // namespace twiddle
