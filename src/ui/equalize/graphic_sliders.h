#pragma once

#include <optional>
#include <vector>

#include "model/eq_editor.h"
#include "model/link.h"
#include "model/notices.h"
#include "ui/plot.h"

namespace twiddle::ui {

/// The 10 or 31 sliders of the graphic mode, on the curve itself. Dragging across them draws.
class GraphicSliders {
public:
  GraphicSliders(Link<EqEditor> editor, Link<Notices> notices) : editor_(editor), notices_(notices) {}

  void take_pointer(const Plot& plot, size_t count, double rate_hz);
  void draw(const Plot& plot) const;

  /// The value of the slider that was last touched, to be typed.
  void draw_panel();

private:
  void set(size_t index, double gain_db);

  Link<EqEditor> editor_;
  Link<Notices> notices_;
  std::vector<double> frequencies_hz_;
  std::vector<double> gains_db_;
  Preset shown_preset_;
  bool has_sent_ = false;  ///< The editor may not have it yet.
  double shown_rate_hz_ = 0;
  std::optional<size_t> hovered_;
  size_t touched_ = 0;
};

}  // namespace twiddle::ui
