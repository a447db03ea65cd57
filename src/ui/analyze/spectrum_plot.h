#pragma once

#include <vector>

#include "ui/analyze/peak_labels.h"
#include "ui/spectrum_trace.h"

namespace twiddle::ui {

/// The live spectrum as a curve or as bars, with held peaks, kept traces and labels.
class SpectrumPlot {
public:
  SpectrumPlot(const AnalyzerState& analyzer, Link<Cleaning> cleaning, AnalyzeDraft draft)
      : analyzer_(analyzer), draft_(draft), labels_(analyzer, cleaning, draft) {}
  void draw(const Rect& area);

private:
  std::vector<float> levels_across(const Plot& plot, const Spectrum& spectrum);
  std::string legend_text() const;
  void draw_tilted(const Plot& plot, std::vector<float> levels_db, CurveStyle style) const;
  void draw_bars(const Plot& plot) const;
  void draw_kept(const Plot& plot);

  const AnalyzerState& analyzer_;
  AnalyzeDraft draft_;
  SpectrumTrace trace_;
  Axis difference_levels_{-24, 24};
  PeakLabels labels_;
};

}  // namespace twiddle::ui
