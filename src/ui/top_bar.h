#pragma once

#include "model/file_opener.h"
#include "model/link.h"
#include "model/system_control.h"
#include "ui/level_meter.h"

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
  uint64_t clip_count() const;

  Link<SoundControl> sound_;
  Link<SystemControl> system_;
  Link<FileOpener> opener_;
  WindowPreferences& preferences_;
  LevelMeter meter_;
};

}  // namespace twiddle::ui
