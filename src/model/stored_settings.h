#pragma once

#include <array>
#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "model/preferences.h"
#include "store/stored_curve.h"

// What the settings file holds, as plain data that needs no other file.
namespace twiddle {

constexpr size_t kMostRecentFiles = 12;

struct Calibration {
  std::string microphone_name;
  GainPoints microphone;
  double full_scale_spl_db = 0;  ///< 0 if it is not known.
  bool operator==(const Calibration&) const = default;
};

struct StoredCurves {
  std::array<StoredCurve, 2> sides;  ///< A and B.
  size_t side = 0;
  std::vector<StoredCurve> spares;  ///< Unsaved curves whose place another window or an output's curve took.
  std::string kept_by_service;      ///< The text of the last curve that the background equalizer took over.
  std::string kept_output_key;      ///< And the output that it is kept for.
  bool operator==(const StoredCurves&) const = default;
};

struct StoredSettings {
  Preferences preferences;
  std::vector<std::filesystem::path> recent_files;  ///< Newest first.
  std::map<std::string, Calibration> calibrations;  ///< By device id.
  StoredCurves curves;
  bool operator==(const StoredSettings&) const = default;
};

}  // namespace twiddle
