#pragma once

#include "model/workspace.h"
#include "ui/equalize/band_handles.h"
#include "ui/equalize/eq_plot.h"
#include "ui/view.h"

namespace twiddle::ui {

class EqualizeView final : public MainView {
public:
  explicit EqualizeView(Workspace& workspace)
      : workspace_(workspace), curve_(workspace), handles_(workspace) {}

  void take_keys(const Keys& keys) override;
  void draw(const Rect& area) override;
  void draw_panel() override;

private:
  Workspace& workspace_;
  EqPlot curve_;
  BandHandles handles_;
};

}  // namespace twiddle::ui
