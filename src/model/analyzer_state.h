#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "analysis/correction.h"
#include "dsp/generator.h"
#include "engine/engine_state.h"
#include "engine/spectrogram_history.h"
#include "model/prompts.h"
#include "model/settings.h"

namespace twiddle {

/// What the Analyze view works on: the spectra as they are to be shown, kept traces, the calibration and
/// the test signal. Its commands throw std::runtime_error.
class AnalyzerState {
public:
  static constexpr size_t kMostKeptTraces = 3;

  /// The generator never starts louder.
  static constexpr double kSafeSignalDb = -30;

  AnalyzerState(const EngineState& sound, const SpectrogramHistory& history, Settings& settings,
                Prompts& prompts, Notices& notices)
      : sound_(sound), history_(history), settings_(settings), prompts_(prompts), notices_(notices) {}

  /// A selection, if there is one, shows in place of what plays.
  void update(const Snapshot* selection);
  bool shows_selection() const { return shows_selection_; }

  /// All that this view can show.
  AnalysisSettings analysis_settings() const;

  /// Of that, what the engine is to measure: what shows, and what the user has asked to be gathered.
  AnalysisSettings needed_analysis(bool is_window_shown) const;

  /// Whether anything is measured over time, also while it does not show.
  bool gathers() const { return gathers_spectrum() || meters_keep_counting_; }

  /// Stands still while frozen.
  const Snapshot& shown() const { return shown_; }
  const SpectrogramHistory& history() const { return history_; }
  bool is_frozen() const { return frozen_; }
  void set_frozen(bool frozen) { frozen_ = frozen; }
  void restart();

  // These are corrected.
  const Spectrum& current() const { return current_; }
  const Spectrum& highest() const { return highest_; }
  const std::vector<Spectrum>& kept() const { return kept_; }

  /// The highest that each band has been. A sum of the bins' own peaks would be too high.
  const std::vector<double>& highest_bands_db() const { return highest_bands_db_; }

  void keep_trace();
  void clear_kept_traces();
  bool shows_difference() const { return shows_difference_ && !kept_.empty(); }
  void set_shows_difference(bool shows) { shows_difference_ = shows; }

  bool measures_distortion() const { return measures_distortion_; }
  void set_measures_distortion(bool measures) { measures_distortion_ = measures; }

  /// Also while the view does not show.
  bool meters_keep_counting() const { return meters_keep_counting_; }
  void set_meters_keep_counting(bool keep) { meters_keep_counting_ = keep; }

  /// Null unless the source is an input.
  const Calibration* calibration() const;
  const Correction& correction() const { return correction_; }

  /// "dB", "dB(A)", "dB SPL"
  std::string unit() const;
  std::optional<double> leq_db() const;

  /// Takes the present sound to be that loud.
  void calibrate(double known_spl_db);
  void set_full_scale_spl_db(double level_db);
  void ask_for_microphone_file();
  void forget_microphone_file();

  const GeneratorSettings& test_signal() const { return test_signal_; }
  void set_test_signal(GeneratorSettings signal);

  /// The bins or the bands, with the kept traces that have the same bins.
  std::string csv_text() const;
  void ask_to_export_csv();

  /// Only the window can draw the picture, so it looks for the request.
  void ask_to_export_picture();
  const std::optional<std::filesystem::path>& picture_request() const { return picture_request_; }
  void end_picture_request() { picture_request_.reset(); }

private:
  bool gathers_spectrum() const;
  const std::string& calibrated_device() const;
  void follow_correction();
  void correct_spectra();
  void hold_bands();

  const EngineState& sound_;
  const SpectrogramHistory& history_;
  Settings& settings_;
  Prompts& prompts_;
  Notices& notices_;

  bool frozen_ = false;
  bool shows_selection_ = false;
  bool shows_difference_ = false;
  bool measures_distortion_ = false;
  bool meters_keep_counting_ = false;
  uint64_t restart_count_ = 0;
  GeneratorSettings test_signal_{
      .is_on = false, .waveform = Waveform::kSine, .frequency_hz = 1000, .level_db = kSafeSignalDb};
  std::optional<std::filesystem::path> picture_request_;

  Snapshot shown_;
  Spectrum current_;
  Spectrum highest_;
  std::vector<Spectrum> kept_;
  std::vector<double> highest_bands_db_;
  int held_per_octave_ = 0;

  Correction correction_;
  std::shared_ptr<const Spectrum> corrected_from_;
  std::vector<float> power_gains_;
  double gains_bin_hz_ = 0;
};

}  // namespace twiddle
