#pragma once

#include "model/workspace.h"
#include "ui/analyze/spectrogram_plot.h"
#include "ui/spectrum_trace.h"
#include "ui/view.h"

namespace twiddle::ui {

/// The live spectrum over the scrolling spectrogram.
class AnalyzeView final : public MainView {
public:
  explicit AnalyzeView(Workspace& workspace) : workspace_(workspace), spectrogram_(workspace) {}

  void take_keys(const Keys& keys) override;
  void draw(const Rect& area) override;
  void draw_panel() override;

private:
  Workspace& workspace_;
  SpectrumTrace trace_;
  SpectrogramPlot spectrogram_;
  bool frozen_ = false;
};

}  // namespace twiddle::ui
