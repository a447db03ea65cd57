#pragma once

#include <optional>

#include "model/analyzer_state.h"
#include "model/link.h"
#include "ui/analyze/spectrogram_frame.h"
#include "ui/analyze/spectrogram_renderer.h"
#include "ui/plot.h"

namespace twiddle::ui {

/// The scrolling spectrogram with its axes and its colour bar.
class SpectrogramPlot {
public:
  SpectrogramPlot(Link<AnalyzerState> analyzer, AnalyzeDraft draft);

  /// Scrolling back in time freezes the analyzer.
  void draw(Rect area);

private:
  void draw_readout(const Plot& plot, double zero_column, double column_seconds) const;

  Link<AnalyzerState> analyzer_;
  AnalyzeDraft draft_;
  SpectrogramFrame frame_;
  SpectrogramRenderer renderer_;
  std::optional<uint64_t> frozen_column_;  ///< The newest one when the picture stopped.
  double seconds_back_ = 0;
};

}  // namespace twiddle::ui
