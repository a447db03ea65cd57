#pragma once

#include <optional>
#include <vector>

#include "model/workspace.h"
#include "ui/plot.h"

namespace twiddle::ui {

/// The 10 or 31 sliders of the graphic mode, on the curve itself. Dragging across them draws.
class GraphicSliders {
public:
  explicit GraphicSliders(Workspace& workspace) : workspace_(workspace) {}

  void take_pointer(const Plot& plot, size_t count);
  void draw(const Plot& plot) const;

  /// The value of the slider that was last touched, to be typed.
  void draw_panel();

private:
  void set(size_t index, double gain_db);

  Workspace& workspace_;
  std::vector<double> frequencies_hz_;
  std::vector<double> gains_db_;
  Preset shown_preset_;
  double shown_rate_hz_ = 0;
  std::optional<size_t> hovered_;
  size_t touched_ = 0;
};

}  // namespace twiddle::ui
