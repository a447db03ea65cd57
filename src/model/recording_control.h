#pragma once

#include "engine/engine.h"
#include "model/notices.h"
#include "model/prompts.h"

namespace twiddle {

/// Starts and ends a recording of the source, and tells how it went.
class RecordingControl {
public:
  RecordingControl(Engine& engine, const EngineState& sound, Prompts& prompts, Notices& notices)
      : engine_(engine), sound_(sound), prompts_(prompts), notices_(notices) {}

  /// Nothing unless one runs.
  const std::optional<RecordingState>& state() const { return sound_.recording; }
  bool can_start() const { return sound_.analysis.spectrum != nullptr; }

  void ask_to_start();
  void stop();

  /// Ends one that cannot go on.
  void update();

private:
  Engine& engine_;
  const EngineState& sound_;
  Prompts& prompts_;
  Notices& notices_;
};

}  // namespace twiddle
