#pragma once

#include <array>
#include <filesystem>
#include <vector>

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

constexpr std::array<Named<size_t>, 3> kSliderCounts{
    {{0, "bands", "Bands"}, {10, "10", "10 sliders"}, {31, "31", "31 sliders"}}};
constexpr double kLowestVolumeDb = -60;  ///< Which is silence.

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
  size_t slider_count = 0;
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
  double volume_db = 0;
  std::filesystem::path last_folder;
  std::vector<std::filesystem::path> recent_files;  ///< Newest first.
  AnalysisSettings analysis;
  AnalyzePreferences analyze;
  EqualizePreferences equalize;

  void remember_file(const std::filesystem::path& path) {
    constexpr size_t kMostRecentFiles = 12;
    const std::filesystem::path whole = std::filesystem::absolute(path);
    std::erase(recent_files, whole);
    recent_files.insert(recent_files.begin(), whole);
    recent_files.resize(std::min(recent_files.size(), kMostRecentFiles));
  }

  bool operator==(const Preferences&) const = default;
};

}  // namespace twiddle
