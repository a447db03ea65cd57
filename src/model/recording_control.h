#pragma once

#include "model/sound_control.h"

namespace twiddle {

/// Starts and ends a recording of the source, and tells how it went.
class RecordingControl {
public:
  RecordingControl(Engine& engine, SoundControl& control, Settings& settings, Prompts& prompts,
                   Notices& notices)
      : engine_(engine),
        control_(control),
        sound_(control.state()),
        settings_(settings),
        prompts_(prompts),
        notices_(notices) {}

  /// Nothing unless one runs.
  const std::optional<RecordingState>& state() const { return sound_.recording; }
  bool can_start() const { return sound_.analysis.spectrum != nullptr; }

  void ask_to_start();
  void stop();

  /// Ends one that cannot go on.
  void update();

private:
  void open(const std::filesystem::path& recorded);

  Engine& engine_;
  SoundControl& control_;
  const EngineState& sound_;
  Settings& settings_;
  Prompts& prompts_;
  Notices& notices_;
};

}  // namespace twiddle
