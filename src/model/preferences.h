#pragma once

#include <array>

#include "dsp/names.h"
#include "engine/analysis_settings.h"
#include "eq/designer.h"
#include "formats/axis.h"
#include "formats/colour_map.h"

namespace twiddle {

enum class View { kAnalyze, kEqualize };

constexpr std::array<Named<View>, 2> kViews{{
    {View::kAnalyze, "analyze", "Analyze"},
    {View::kEqualize, "equalize", "Equalize"},
}};

constexpr Axis kAudibleAxis{kLowestAudibleHz, kHighestAudibleHz, true};

struct AnalyzePreferences {
  Axis spectrum_frequencies = kAudibleAxis;
  Axis spectrum_levels{-120, 0};
  Axis spectrogram_frequencies = kAudibleAxis;
  Axis spectrogram_levels{-100, -10};
  double visible_seconds = 10;
  ColourMap colours = ColourMap::kEmber;
  bool operator==(const AnalyzePreferences&) const = default;
};

struct EqualizePreferences {
  Phase phase = Phase::kMinimum;
  bool headroom = true;
  Axis frequencies = kAudibleAxis;
  Axis gains{-18, 18};
  bool operator==(const EqualizePreferences&) const = default;
};

/// All that the user chooses in the window.
struct Preferences {
  View view = View::kAnalyze;
  bool shows_panel = true;
  int window_width = 1280;
  int window_height = 800;
  int scale_percent = 0;  ///< 0 follows the desktop.
  AnalysisSettings analysis;
  AnalyzePreferences analyze;
  EqualizePreferences equalize;
  bool operator==(const Preferences&) const = default;
};

}  // namespace twiddle
