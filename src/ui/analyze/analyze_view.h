#pragma once

#include "model/workspace.h"
#include "ui/analyze/meter_panel.h"
#include "ui/analyze/spectrogram_plot.h"
#include "ui/analyze/spectrum_plot.h"
#include "ui/view.h"

namespace twiddle::ui {

/// The live spectrum over the scrolling spectrogram.
class AnalyzeView final : public MainView {
public:
  explicit AnalyzeView(Workspace& workspace)
      : workspace_(workspace), spectrum_(workspace), spectrogram_(workspace), meters_(workspace) {}

  void take_keys(const Keys& keys) override;
  void draw(const Rect& area) override;
  void draw_panel() override;
  void draw_plots(Rect rest);

private:
  void draw_toolbar(Rect area);
  void draw_traces_menu(const Rect& area);
  void draw_spectrum_details();
  void draw_spectrogram_details();

  Workspace& workspace_;
  SpectrumPlot spectrum_;
  SpectrogramPlot spectrogram_;
  MeterPanel meters_;
};

}  // namespace twiddle::ui
