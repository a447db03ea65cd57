#pragma once

#include <optional>

#include "model/exporter.h"
#include "model/link.h"
#include "model/sound_control.h"
#include "ui/keys.h"
#include "ui/theme.h"

namespace twiddle::ui {

/// Play, pause, seek, loop, time, volume and export, for a file or a queue of them.
class TransportBar {
public:
  TransportBar(Link<SoundControl> sound, Link<Exporter> exporter, double& volume_db)
      : sound_(sound), exporter_(exporter), volume_db_(volume_db) {}
  void take_keys(const Keys& keys);
  void draw(Rect area);

private:
  void draw_buttons(Rect& area);
  void draw_queue(Rect& area);
  void draw_export(Rect& area);
  void draw_position(Rect area);

  Link<SoundControl> sound_;
  Link<Exporter> exporter_;
  double& volume_db_;
  std::optional<double> held_share_;  ///< Where the position is being dragged.
};

}  // namespace twiddle::ui
