#pragma once

#include "model/eq_editor.h"
#include "model/link.h"
#include "ui/equalize/handle_layout.h"

namespace twiddle::ui {

/// The selected band's type and values, in a small panel at its handle.
class BandCard {
public:
  explicit BandCard(Link<EqEditor> editor) : editor_(editor) {}

  void draw(const Rect& room, const HandleLayout& layout, float zero_y, bool follows_drag);

private:
  Link<EqEditor> editor_;
  Rect area_;
  std::optional<size_t> band_;
  size_t side_ = 0;  ///< Of its handle. It keeps that during a drag.
};

}  // namespace twiddle::ui
