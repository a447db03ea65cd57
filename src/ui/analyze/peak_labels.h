#pragma once

#include <memory>
#include <vector>

#include "analysis/tones.h"
#include "model/analyzer_state.h"
#include "model/cleaning.h"
#include "model/link.h"
#include "ui/analyze/analyze_draft.h"
#include "ui/plot.h"

namespace twiddle::ui {

/// Names the strongest tones of the spectrum. A click on a label offers to remove its tone.
class PeakLabels {
public:
  PeakLabels(const AnalyzerState& analyzer, Link<Cleaning> cleaning, AnalyzeDraft draft)
      : analyzer_(analyzer), cleaning_(cleaning), draft_(draft) {}

  /// They keep clear of the legend.
  void draw(const Plot& plot, const Rect& legend);

  /// The labels then stand still, to be clicked.
  bool is_pointed_at() const { return is_pointed_at_; }

private:
  struct Label {
    double frequency_hz = 0;
    std::string text;
    ImVec2 peak;
    Rect area;
  };

  void find_tones(const Plot& plot);
  std::vector<Label> placed_labels(const Plot& plot, const Rect& legend) const;
  void draw_menu(bool opens_now);

  const AnalyzerState& analyzer_;
  Link<Cleaning> cleaning_;
  AnalyzeDraft draft_;
  std::vector<Tone> tones_;
  std::shared_ptr<const Spectrum> searched_spectrum_;
  ToneSearch search_;
  double searched_at_seconds_ = -1;
  bool is_pointed_at_ = false;
  Label menu_label_;
};

}  // namespace twiddle::ui
