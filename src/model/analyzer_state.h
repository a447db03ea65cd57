#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "analysis/correction.h"
#include "engine/recording.h"
#include "engine/snapshot.h"
#include "model/preferences.h"

namespace twiddle {

class Workspace;

/// What the Analyze view works on: the spectra as they are to be shown, kept traces, the calibration and
/// the recording. Its methods throw std::runtime_error.
class AnalyzerState {
public:
  static constexpr size_t kMostKeptTraces = 3;

  explicit AnalyzerState(Workspace& workspace) : workspace_(workspace) {}

  void update();

  /// Null unless the source is an input.
  Calibration* calibration();
  const Correction& correction() const { return correction_; }

  /// "dB", "dB(A)", "dB SPL"
  std::string unit() const;

  /// Takes the present sound to be that loud.
  void calibrate(double known_spl_db);
  void ask_for_microphone_file();
  std::optional<double> leq_db() const;

  void keep_trace();
  void restart();

  /// The bins or the bands, with the kept traces that have the same bins.
  std::string csv_text() const;
  void ask_to_export_csv();

  void ask_to_record();
  void stop_recording();

  bool frozen = false;
  Snapshot shown;    ///< Stands still while frozen.
  Spectrum current;  ///< These three are corrected.
  Spectrum highest;
  std::vector<Spectrum> kept;
  /// The highest that each band has been. A sum of the bins' own peaks would be too high.
  std::vector<double> highest_bands_db;
  std::shared_ptr<Recording> recording;

private:
  void correct_spectra();
  void hold_bands();

  Workspace& workspace_;
  Correction correction_;
  std::shared_ptr<const Spectrum> corrected_from_;
  std::vector<float> power_gains_;
  double gains_bin_hz_ = 0;
  int held_per_octave_ = 0;
};

}  // namespace twiddle
