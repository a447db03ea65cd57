#pragma once

#include "model/workspace.h"
#include "ui/equalize/band_handles.h"
#include "ui/equalize/eq_plot.h"
#include "ui/equalize/graphic_sliders.h"
#include "ui/view.h"

namespace twiddle::ui {

class EqualizeView final : public MainView {
public:
  explicit EqualizeView(Workspace& workspace)
      : workspace_(workspace), curve_(workspace), handles_(workspace), sliders_(workspace) {}

  void take_keys(const Keys& keys) override;
  void draw(const Rect& area) override;
  void draw_panel() override;

private:
  void draw_toolbar(Rect area);
  void draw_hints(const Plot& plot);
  void end_gesture_when_at_rest();

  Workspace& workspace_;
  EqPlot curve_;
  BandHandles handles_;
  GraphicSliders sliders_;
  double wheel_turned_at_seconds_ = 0;
};

}  // namespace twiddle::ui
