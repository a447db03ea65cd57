#pragma once

#include <vector>

#include "analysis/tones.h"
#include "model/analyzer_state.h"
#include "model/cleaning.h"
#include "model/link.h"
#include "ui/analyze/analyze_draft.h"
#include "ui/plot.h"
#include "ui/spectrum_trace.h"

namespace twiddle::ui {

/// The live spectrum as a curve or as bars, with held peaks, kept traces and labels.
class SpectrumPlot {
public:
  SpectrumPlot(const AnalyzerState& analyzer, Link<Cleaning> cleaning, AnalyzeDraft draft)
      : analyzer_(analyzer), cleaning_(cleaning), draft_(draft) {}
  void draw(const Rect& area);

private:
  std::vector<float> levels_across(const Plot& plot, const Spectrum& spectrum);
  double tilt_db_at(double hz) const;
  void draw_tilted(const Plot& plot, std::vector<float> levels_db, CurveStyle style) const;
  void draw_bars(const Plot& plot) const;
  void draw_kept(const Plot& plot);
  void draw_peak_labels(const Plot& plot);
  void draw_tone_menu(bool opens_now);

  const AnalyzerState& analyzer_;
  Link<Cleaning> cleaning_;
  AnalyzeDraft draft_;
  SpectrumTrace trace_;
  Axis difference_levels_{-24, 24};
  std::vector<Tone> labelled_;
  std::shared_ptr<const Spectrum> labelled_spectrum_;
  double labelled_at_seconds_ = -1;
  bool is_on_label_ = false;  ///< The labels then stand still, to be clicked.
  Rect clicked_tag_;
  double clicked_hz_ = 0;
};

}  // namespace twiddle::ui
