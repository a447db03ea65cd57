#include "model/analyzer_state.h"

#include <fmt/core.h>

#include "analysis/bands.h"
#include "base/csv.h"
#include "base/output_file.h"
#include "fft/vector_math.h"
#include "formats/curves/microphone_file.h"
#include "model/labels.h"

namespace twiddle {

void AnalyzerState::update(const Snapshot* selection) {
  const bool has_turned = std::exchange(shows_selection_, selection != nullptr) != (selection != nullptr);
  if (has_turned) highest_bands_db_.clear();
  if (!frozen_ || has_turned || shows_selection_) shown_ = shows_selection_ ? *selection : sound_.analysis;
  follow_correction();
  if (shown_.spectrum != corrected_from_) correct_spectra();
  hold_bands();
}

AnalysisSettings AnalyzerState::analysis_settings() const {
  AnalysisSettings analysis = settings_.preferences().analysis;
  analysis.measures_distortion = measures_distortion_;
  analysis.measures_leq = correction_.offset_db != 0;
  analysis.restart_number = restart_count_;
  return analysis;
}

bool AnalyzerState::gathers_spectrum() const {
  return settings_.preferences().analyze.holds_peaks || analysis_settings().averaging == Averaging::kInfinite;
}

AnalysisSettings AnalyzerState::needed_analysis(bool is_window_shown) const {
  const Preferences& preferences = settings_.preferences();
  const auto shows = [&](View view) { return is_window_shown && preferences.window.view == view; };
  AnalysisSettings analysis = analysis_settings();
  analysis.draws_spectrogram = shows(View::kAnalyze);
  analysis.measures_spectrum = shows(View::kAnalyze) || shows(View::kEqualize) || gathers_spectrum();
  analysis.measures_after_eq = shows(View::kEqualize);
  analysis.measures_distortion = analysis.measures_distortion && shows(View::kAnalyze);
  analysis.measures_levels = shows(View::kAnalyze) || meters_keep_counting_;
  analysis.measures_leq = analysis.measures_leq && analysis.measures_levels;
  return analysis;
}

void AnalyzerState::follow_correction() {
  const Calibration none;
  const Calibration& device = calibration() != nullptr ? *calibration() : none;
  const Weighting weighting = settings_.preferences().analyze.weighting;
  if (correction_.weighting == weighting && correction_.offset_db == device.full_scale_spl_db &&
      correction_.microphone == device.microphone)
    return;
  correction_ = {weighting, device.microphone, device.full_scale_spl_db};
  gains_bin_hz_ = 0;
  corrected_from_.reset();
  highest_bands_db_.clear();
}

void AnalyzerState::hold_bands() {
  const AnalyzePreferences& preferences = settings_.preferences().analyze;
  const int per_octave =
      preferences.holds_peaks && !current_.power.empty() ? preferences.bands_per_octave : 0;
  if (std::exchange(held_per_octave_, per_octave) != per_octave) highest_bands_db_.clear();
  if (per_octave == 0) return;
  const std::vector<OctaveBand> bands = octave_bands(per_octave, current_.rate_hz);
  highest_bands_db_.resize(bands.size(), kSilenceDb);
  for (size_t i = 0; i < bands.size(); ++i) {
    highest_bands_db_[i] = std::max(highest_bands_db_[i],
                                    power_to_db(power_between(current_, bands[i].low_hz, bands[i].high_hz)));
  }
}

void AnalyzerState::correct_spectra() {
  corrected_from_ = shown_.spectrum;
  current_ = shown_.spectrum ? *shown_.spectrum : Spectrum{};
  highest_ = shown_.highest ? *shown_.highest : Spectrum{};
  if (current_.power.empty() || correction_ == Correction{}) return;
  if (gains_bin_hz_ != current_.bin_hz() || power_gains_.size() != current_.power.size())
    power_gains_ = correction_.power_gains(current_);
  gains_bin_hz_ = current_.bin_hz();
  multiply_samples(current_.power, power_gains_, current_.power);
  multiply_samples(highest_.power, power_gains_, highest_.power);
}

std::string AnalyzerState::unit() const {
  if (correction_.weighting != Weighting::kZ)
    return fmt::format("dB({})", name_of(correction_.weighting, kWeightings).key);
  return correction_.offset_db != 0 ? "dB SPL" : "dB";
}

std::optional<double> AnalyzerState::leq_db() const {
  if (!shown_.since_start || correction_.offset_db == 0) return std::nullopt;
  return audible_level_db(correction_.applied_to(*shown_.since_start));
}

void AnalyzerState::keep_trace() {
  if (current_.power.empty()) return;
  if (kept_.size() == kMostKeptTraces) kept_.erase(kept_.begin());
  kept_.push_back(current_);
}

void AnalyzerState::restart() {
  ++restart_count_;
  highest_bands_db_.clear();
}

std::string AnalyzerState::csv_text() const {
  const int per_octave = settings_.preferences().analyze.bands_per_octave;
  std::vector<const Spectrum*> columns{&current_};
  std::vector<std::string> cells{"frequency_hz", "level_db"};
  for (size_t i = 0; i < kept_.size(); ++i) {
    if (per_octave == 0 && (kept_[i].fft_size != current_.fft_size || kept_[i].rate_hz != current_.rate_hz))
      continue;
    columns.push_back(&kept_[i]);
    cells.push_back(fmt::format("kept_{}_db", i + 1));
  }
  std::string text = csv_line(cells);
  const std::vector<OctaveBand> bands =
      per_octave > 0 ? octave_bands(per_octave, current_.rate_hz) : std::vector<OctaveBand>{};
  for (size_t row = 0; row < (per_octave > 0 ? bands.size() : current_.power.size()); ++row) {
    cells = {number_cell(per_octave > 0 ? bands[row].centre_hz : row * current_.bin_hz(), 6)};
    for (const Spectrum* spectrum : columns) {
      cells.push_back(number_cell(
          power_to_db(per_octave > 0 ? power_between(*spectrum, bands[row].low_hz, bands[row].high_hz)
                                     : spectrum->power[row]),
          4));
    }
    text += csv_line(cells);
  }
  return text;
}

void AnalyzerState::clear_kept_traces() {
  kept_.clear();
  shows_difference_ = false;
}

const Calibration* AnalyzerState::calibration() const {
  if (sound_.route.source != Source::kInput || !sound_.input.has_run) return nullptr;
  return &settings_.calibration(sound_.input.info.device_id);
}

const std::string& AnalyzerState::calibrated_device() const {
  if (calibration() == nullptr)
    throw std::runtime_error("Calibration belongs to an input. Choose one above.");
  return sound_.input.info.device_id;
}

void AnalyzerState::calibrate(double known_spl_db) {
  const double heard_db =
      current_.power.empty() ? kSilenceDb : audible_level_db(current_) - correction_.offset_db;
  if (heard_db < -90)
    throw std::runtime_error(
        "There is too little sound to calibrate on. Play the known level into the microphone first.");
  set_full_scale_spl_db(known_spl_db - heard_db);
  restart();
}

void AnalyzerState::set_full_scale_spl_db(double level_db) {
  settings_.change_calibration(calibrated_device(),
                               [&](Calibration& device) { device.full_scale_spl_db = level_db; });
}

void AnalyzerState::ask_for_microphone_file() {
  prompts_.ask_for_file({.title = "Open a microphone calibration",
                         .extensions = {".txt", ".cal", ".frd", ".omm", ".csv"},
                         .on_chosen = [this, id = calibrated_device()](const std::filesystem::path& path) {
                           settings_.change_calibration(id, [&](Calibration& device) {
                             device.microphone = read_microphone_file(path);
                             device.microphone_name = path.filename();
                           });
                         }});
}

void AnalyzerState::forget_microphone_file() {
  settings_.change_calibration(calibrated_device(), [](Calibration& device) {
    device = {.full_scale_spl_db = device.full_scale_spl_db};
  });
}

void AnalyzerState::set_test_signal(GeneratorSettings signal) {
  if (signal.is_on && !test_signal_.is_on) signal.level_db = std::min(signal.level_db, kSafeSignalDb);
  test_signal_ = signal;
}

void AnalyzerState::ask_to_export_csv() {
  if (current_.power.empty()) return;
  prompts_.ask_for_file({"Export the spectrum",
                         true,
                         {".csv"},
                         "Spectrum " + time_stamp() + ".csv",
                         [this, text = csv_text()](const auto& path) {
                           write_whole_file(path, text, IfExists::kReplace);
                           notices_.inform("Saved " + path.string());
                         }});
}

void AnalyzerState::ask_to_export_picture() {
  prompts_.ask_for_file({"Export the picture", true, {".png"}, "Analyzer.png", [this](const auto& path) {
                           picture_request_ = path;
                         }});
}

}  // namespace twiddle
