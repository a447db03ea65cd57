#pragma once

#include <cstdint>
#include <span>

#include "ui/theme.h"

namespace twiddle::ui {

/// The source's peak level, and a lamp that stays lit for a while after a clip.
class LevelMeter {
public:
  /// A peak for each channel. The lamp lights when `clip_count` grows.
  void draw(Rect area, std::span<const double> peaks_db, uint64_t clip_count);

private:
  void draw_lamp(const Rect& area) const;

  uint64_t seen_clip_count_ = 0;
  double lit_until_seconds_ = 0;
};

}  // namespace twiddle::ui
