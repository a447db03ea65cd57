#pragma once

#include <array>
#include <filesystem>
#include <vector>

#include "analysis/correction.h"
#include "dsp/names.h"
#include "engine/analysis_settings.h"
#include "eq/designer.h"
#include "measure/sweep.h"
#include "plot/axis.h"
#include "plot/colour_map.h"
#include "tuner/notes.h"
#include "tuner/scale.h"

namespace twiddle {

enum class View { kAnalyze, kTune, kEqualize, kMeasure };

constexpr std::array<Named<View>, 4> kViews{{
    {View::kAnalyze, "analyze", "Analyze"},
    {View::kTune, "tune", "Tune"},
    {View::kEqualize, "equalize", "Equalize"},
    {View::kMeasure, "measure", "Measure"},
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
  int bands_per_octave = 0;  ///< 0 for a curve.
  int smoothing_per_octave = 0;
  Weighting weighting = Weighting::kZ;
  double tilt_db_per_octave = 0;
  size_t peak_labels = 3;
  bool holds_peaks = false;
  bool shows_piano = false;
  bool shows_whole_file = true;  ///< Or else a file scrolls by, as live sound does.
  bool operator==(const AnalyzePreferences&) const = default;
};

enum class Damping { kFast, kMedium, kSlow };

constexpr std::array<Named<Damping>, 3> kDampings{{
    {Damping::kFast, "fast", "Fast"},
    {Damping::kMedium, "medium", "Medium"},
    {Damping::kSlow, "slow", "Slow"},
}};

struct TunePreferences {
  std::string instrument = "chromatic";  ///< For strings_of().
  bool tunes_piano = false;              ///< Wins over the instrument.
  std::string own_strings = "C2 G2 D3 A3 E4 G4";
  double a4_hz = 440;
  Temperament temperament = Temperament::kEqual;
  Scale own_scale;  ///< Wins over the temperament, unless it is empty.
  int root = 0;
  int transposition = 0;
  Spelling spelling = Spelling::kSharps;
  Damping damping = Damping::kMedium;
  double tolerance_cents = 2;
  bool has_large_trace = false;
  bool operator==(const TunePreferences&) const = default;
};

struct EqualizePreferences {
  Phase phase = Phase::kMinimum;
  bool headroom = true;
  size_t slider_count = 0;
  Axis frequencies = kAudibleAxis;
  Axis gains{-18, 18};
  bool operator==(const EqualizePreferences&) const = default;
};

/// The window stops short of the command line's kLoudestSweepDb.
constexpr double kLoudestWindowSweepDb = -6;

struct MeasurePreferences {
  double sweep_level_db = -20;
  bool operator==(const MeasurePreferences&) const = default;
};

struct WindowPreferences {
  View view = View::kAnalyze;
  bool shows_panel = true;
  int width = 1280;
  int height = 800;
  int scale_percent = 0;  ///< 0 follows the desktop.
  std::filesystem::path last_folder;
  bool operator==(const WindowPreferences&) const = default;
};

/// All that the user chooses in the window. settings_fields.h lists what is stored.
struct Preferences {
  WindowPreferences window;
  double volume_db = 0;
  std::string input_device;  ///< Ids; empty for the default.
  std::string output_device;
  std::optional<size_t> buffer_frames;
  AnalysisSettings analysis;
  AnalyzePreferences analyze;
  TunePreferences tune;
  EqualizePreferences equalize;
  MeasurePreferences measure;
  bool operator==(const Preferences&) const = default;
};

}  // namespace twiddle
