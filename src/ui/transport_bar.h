#pragma once

#include <optional>

#include "model/workspace.h"
#include "ui/keys.h"
#include "ui/theme.h"

namespace twiddle::ui {

/// Play, pause, seek, loop, time, volume and export, for a file.
class TransportBar {
public:
  explicit TransportBar(Workspace& workspace) : workspace_(workspace) {}
  void take_keys(const Keys& keys);
  void draw(Rect area);

private:
  void play_or_pause();
  void draw_export(Rect& area);
  void draw_position(Rect area);

  Workspace& workspace_;
  std::optional<double> held_share_;  ///< Where the position is being dragged.
};

}  // namespace twiddle::ui
