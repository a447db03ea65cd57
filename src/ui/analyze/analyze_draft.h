#pragma once

#include "model/preferences.h"

namespace twiddle::ui {

/// The Analyze view's share of the frame's draft of the preferences.
struct AnalyzeDraft {
  AnalyzePreferences& view;
  AnalysisSettings& analysis;
  const TunePreferences& tune;  ///< For the names of notes.
};

}  // namespace twiddle::ui
