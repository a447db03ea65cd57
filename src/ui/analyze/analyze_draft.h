#pragma once

#include <algorithm>
#include <cmath>

#include "model/preferences.h"

namespace twiddle::ui {

/// The Analyze view's share of the frame's draft of the preferences.
struct AnalyzeDraft {
  AnalyzePreferences& view;
  AnalysisSettings& analysis;
  const TunePreferences& tune;  ///< For the names of notes.

  double tilt_db_at(double hz) const {
    return view.tilt_db_per_octave == 0 ? 0 : view.tilt_db_per_octave * std::log2(std::max(hz, 1.0) / 1000);
  }
};

}  // namespace twiddle::ui
