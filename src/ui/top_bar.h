#pragma once

#include "model/file_opener.h"
#include "model/link.h"
#include "model/system_control.h"
#include "ui/theme.h"

namespace twiddle::ui {

/// The views, the source, and the input meter with its clip lamp.
class TopBar {
public:
  TopBar(Link<SoundControl> sound, Link<SystemControl> system, Link<FileOpener> opener,
         WindowPreferences& preferences)
      : sound_(sound), system_(system), opener_(opener), preferences_(preferences) {}
  void draw(Rect area, bool& shows_help);

private:
  void draw_tabs(Rect& area);
  void draw_source_picker(const Rect& area);
  void draw_meter(Rect area);

  Link<SoundControl> sound_;
  Link<SystemControl> system_;
  Link<FileOpener> opener_;
  WindowPreferences& preferences_;
  uint64_t seen_clip_count_ = 0;
  double clipped_at_seconds_ = -100;
};

}  // namespace twiddle::ui
