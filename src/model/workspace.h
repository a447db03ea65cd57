#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "engine/engine.h"
#include "model/eq_editor.h"
#include "model/notices.h"
#include "model/preferences.h"

namespace twiddle {

/// Everything that the window shows and changes, with no drawing in it. For the window's thread.
class Workspace {
public:
  /// Hands the preferences and the curve to the engine.
  void send_changes();

  /// Does that, and fetches the engine's news. Call it for every frame, drawn or not.
  void update();

  /// Changes the route, and shows what goes wrong.
  void set_route(const Route& route);

  /// What keeps the sound from flowing now, with the way out; or nothing.
  std::string trouble() const;

  /// The input, the file or the demo, as the source picker shows it.
  std::string source_name() const;

  Preferences preferences;
  EqEditor editor;
  Notices notices;
  Engine engine;

  /// Whether to show the demo signal if there turns out to be no microphone.
  bool falls_back_to_demo = false;

  // As of the last update().
  EngineStatus status;
  Snapshot snapshot;
  LiveEq::State eq;

private:
  void pass_on_remarks();

  Transport::Remarks passed_remarks_;
};

}  // namespace twiddle
