#include "model/analyzer_state.h"

#include <fmt/core.h>

#include <ctime>
#include <utility>

#include "analysis/bands.h"
#include "base/csv.h"
#include "fft/vector_math.h"
#include "formats/microphone_file.h"
#include "model/workspace.h"

namespace twiddle {
namespace {

std::string time_stamp() {
  const std::time_t now = std::time(nullptr);
  std::tm local{};
  std::array<char, 32> text{};
  return {text.data(),
          std::strftime(text.data(), text.size(), "%Y-%m-%d %H.%M.%S", localtime_r(&now, &local))};
}

}  // namespace

Calibration* AnalyzerState::calibration() {
  const StreamStatus& input = workspace_.status.input;
  if (workspace_.engine.route().source != Source::kInput || !input.has_run) return nullptr;
  return &workspace_.preferences.calibrations[input.info.device_id];
}

void AnalyzerState::update() {
  if (recording && !recording->problem().empty()) stop_recording();
  if (!frozen) shown = workspace_.snapshot;
  Correction wanted{.weighting = workspace_.preferences.analyze.weighting};
  if (const Calibration* device = calibration()) {
    wanted.microphone = device->microphone;
    wanted.offset_db = device->full_scale_spl_db;
  }
  if (wanted != correction_) {
    correction_ = std::move(wanted);
    gains_bin_hz_ = 0;
    corrected_from_.reset();
    highest_bands_db.clear();
  }
  if (shown.spectrum != corrected_from_) correct_spectra();
  hold_bands();
}

void AnalyzerState::hold_bands() {
  const AnalyzePreferences& preferences = workspace_.preferences.analyze;
  const int per_octave = preferences.holds_peaks && !current.power.empty() ? preferences.bands_per_octave : 0;
  if (std::exchange(held_per_octave_, per_octave) != per_octave) highest_bands_db.clear();
  if (per_octave == 0) return;
  const std::vector<OctaveBand> bands = octave_bands(per_octave, current.rate_hz);
  highest_bands_db.resize(bands.size(), kSilenceDb);
  for (size_t i = 0; i < bands.size(); ++i) {
    highest_bands_db[i] =
        std::max(highest_bands_db[i], power_to_db(power_between(current, bands[i].low_hz, bands[i].high_hz)));
  }
}

void AnalyzerState::correct_spectra() {
  corrected_from_ = shown.spectrum;
  current = shown.spectrum ? *shown.spectrum : Spectrum{};
  highest = shown.highest ? *shown.highest : Spectrum{};
  if (current.power.empty() || correction_ == Correction{}) return;
  if (gains_bin_hz_ != current.bin_hz() || power_gains_.size() != current.power.size())
    power_gains_ = correction_.power_gains(current);
  gains_bin_hz_ = current.bin_hz();
  multiply_samples(current.power, power_gains_, current.power);
  multiply_samples(highest.power, power_gains_, highest.power);
}

std::string AnalyzerState::unit() const {
  if (correction_.weighting != Weighting::kZ)
    return fmt::format("dB({})", name_of(correction_.weighting, kWeightings).key);
  return correction_.offset_db != 0 ? "dB SPL" : "dB";
}

void AnalyzerState::calibrate(double known_spl_db) {
  Calibration* device = calibration();
  const double heard_db =
      current.power.empty() ? kSilenceDb : audible_level_db(current) - correction_.offset_db;
  if (device == nullptr || heard_db < -90)
    throw std::runtime_error(
        "There is too little sound to calibrate on. Play the known level into the microphone first.");
  device->full_scale_spl_db = known_spl_db - heard_db;
  restart();
}

void AnalyzerState::ask_for_microphone_file() {
  workspace_.file_request = {.title = "Open a microphone calibration",
                             .extensions = {".txt", ".cal", ".frd", ".omm", ".csv"},
                             .on_chosen = [this](const auto& path) {
                               if (Calibration* device = calibration()) {
                                 device->microphone = read_microphone_file(path);
                                 device->microphone_name = path.filename();
                               }
                             }};
}

std::optional<double> AnalyzerState::leq_db() const {
  if (!shown.since_start || correction_.offset_db == 0) return std::nullopt;
  return audible_level_db(correction_.applied_to(*shown.since_start));
}

void AnalyzerState::keep_trace() {
  if (current.power.empty()) return;
  if (kept.size() == kMostKeptTraces) kept.erase(kept.begin());
  kept.push_back(current);
}

void AnalyzerState::restart() {
  ++workspace_.preferences.analysis.restart_number;
  highest_bands_db.clear();
}

std::string AnalyzerState::csv_text() const {
  const int per_octave = workspace_.preferences.analyze.bands_per_octave;
  std::vector<const Spectrum*> columns{&current};
  std::vector<std::string> cells{"frequency_hz", "level_db"};
  for (size_t i = 0; i < kept.size(); ++i) {
    if (per_octave == 0 && (kept[i].fft_size != current.fft_size || kept[i].rate_hz != current.rate_hz))
      continue;
    columns.push_back(&kept[i]);
    cells.push_back(fmt::format("kept_{}_db", i + 1));
  }
  std::string text = csv_line(cells);
  const std::vector<OctaveBand> bands =
      per_octave > 0 ? octave_bands(per_octave, current.rate_hz) : std::vector<OctaveBand>{};
  for (size_t row = 0; row < (per_octave > 0 ? bands.size() : current.power.size()); ++row) {
    cells = {number_cell(per_octave > 0 ? bands[row].centre_hz : row * current.bin_hz(), 6)};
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

void AnalyzerState::ask_to_export_csv() {
  if (current.power.empty()) return;
  workspace_.file_request = {"Export the spectrum",
                             true,
                             {".csv"},
                             "Spectrum " + time_stamp() + ".csv",
                             [this, text = csv_text()](const auto& path) {
                               write_whole_file(path, text, IfExists::kReplace);
                               workspace_.notices.inform("Saved " + path.string());
                             }};
}

void AnalyzerState::ask_to_record() {
  workspace_.file_request = {"Record the input",
                             true,
                             {".wav", ".flac"},
                             "Recording " + time_stamp() + ".wav",
                             [this](const auto& path) {
                               const ChannelPicker picker(workspace_.snapshot.format,
                                                          workspace_.preferences.analysis.channel);
                               recording = std::make_shared<Recording>(path, picker.format());
                               workspace_.engine.analysis().set_recording(recording);
                             }};
}

void AnalyzerState::stop_recording() {
  const std::shared_ptr<Recording> ended = std::move(recording);
  workspace_.engine.analysis().set_recording(nullptr);
  ended->stop();
  if (const std::string problem = ended->problem(); !problem.empty()) {
    workspace_.notices.complain(
        fmt::format("The recording ended after {}: {}", clock_label(ended->seconds()), problem));
  } else {
    workspace_.notices.inform(
        fmt::format("Recorded {} to {}", clock_label(ended->seconds()), ended->path().string()));
  }
}

}  // namespace twiddle
