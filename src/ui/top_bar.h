#pragma once

#include "model/workspace.h"
#include "ui/theme.h"

namespace twiddle::ui {

/// The views, the source, and the input meter with its clip lamp.
class TopBar {
public:
  explicit TopBar(Workspace& workspace) : workspace_(workspace) {}
  void draw(Rect area, bool& shows_help);

private:
  void draw_tabs(Rect& area);
  void draw_source_picker(const Rect& area);
  void draw_meter(Rect area);

  Workspace& workspace_;
  uint64_t seen_clip_count_ = 0;
  double clipped_at_seconds_ = -100;
};

}  // namespace twiddle::ui
