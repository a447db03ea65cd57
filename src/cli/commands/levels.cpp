#include <fmt/core.h>

#include "analysis/average_spectrum.h"
#include "analysis/bands.h"
#include "analysis/level_meter.h"
#include "base/csv.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/correction_options.h"
#include "cli/live_screen.h"
#include "cli/sound_source.h"
#include "cli/stop.h"
#include "cli/table.h"

namespace twiddle::cli {
namespace {

using MeterCells = std::vector<std::pair<std::string, std::string>>;

MeterCells meter_cells(const Levels& levels, std::optional<double> leq_db, const std::string& file) {
  const auto cell = [](std::optional<double> value) {
    return value && std::isfinite(*value) ? number_cell(*value, 3) : "";
  };
  return {{"peak_dbfs", cell(levels.peak_dbfs)},
          {"true_peak_dbtp", cell(levels.true_peak_dbtp)},
          {"rms_dbfs", cell(levels.rms_dbfs)},
          {"loudness_lufs", cell(levels.integrated_lufs)},
          {"loudness_range_lu", cell(levels.range_lu)},
          {"max_momentary_lufs", cell(levels.highest_momentary_lufs)},
          {"max_short_term_lufs", cell(levels.highest_short_term_lufs)},
          {"correlation", cell(levels.correlation)},
          {"clipped_samples", std::to_string(levels.clipped_samples)},
          {"leq_db", cell(leq_db)},
          {"duration_s", number_cell(levels.seconds, 6)},
          {"file", file}};
}

void print_upright(const MeterCells& cells) {
  Table table({"meter", "value"});
  for (const auto& [name, value] : cells) {
    if (name != "file") table.add({name, value});
  }
  table.finish();
}

/// The header comes with the first row, so that a failure prints nothing.
void add_meter_row(const MeterCells& cells, std::optional<Table>& table) {
  std::vector<std::string> names;
  std::vector<std::string> values;
  for (const auto& [name, value] : cells) {
    names.push_back(name);
    values.push_back(value);
  }
  if (!table) table.emplace(names);
  table->add(values);
}

std::string why_no_loudness(const Levels& levels, double rate_hz) {
  if (rate_hz < kLowestLoudnessRateHz)
    return fmt::format("loudness needs a sample rate of at least {:g} Hz", kLowestLoudnessRateHz);
  if (levels.seconds < 0.4) return "loudness needs 0.4 s of sound, and its range 3 s";
  return "there is no loudness: nothing passes -70 LUFS, and a subwoofer's channel does not count";
}

class LevelsCommand final : public Command {
  Manual manual() const override {
    return {"levels",
            "Measure peak, loudness and more",
            {"twiddle levels song.flac", "twiddle levels album/*.flac > album.csv",
             "twiddle levels --duration 10 --spl 124 --weighting A"}};
  }

  void declare(Flags& flags) override {
    flags
        .add({"FILE", "FILE", "Audio files, or - for standard input; with none, the input"},
             [this](const std::string& typed) { files_.push_back(typed); })
        .repeats = true;
    source_.declare_live(flags);
    correction_.declare(flags);
  }

  void run() override {
    const Correction correction = correction_.load();
    if (!correction_.full_scale_spl_db && correction != Correction{})
      throw UsageError("--weighting and --mic-cal act on Leq, which needs --spl");
    std::optional<Table> table;
    if (files_.size() <= 1) {
      const MeterCells cells = measure(files_.empty() ? "" : files_[0], correction);
      return results_go_to_terminal() ? print_upright(cells) : add_meter_row(cells, table);
    }
    size_t failures = 0;
    for (const std::string& file : files_) {
      MeterCells cells;
      try {
        cells = measure(file, correction);
      } catch (const UsageError&) {
        throw;
      } catch (const std::runtime_error& error) {
        if (stop_requested()) throw;
        note(error.what());
        ++failures;
        continue;
      }
      add_meter_row(cells, table);
    }
    if (table) table->finish();
    flush_results();
    if (failures > 0)
      throw std::runtime_error(fmt::format("{} of {} files could not be measured", failures, files_.size()));
  }

  MeterCells measure(const std::string& file, const Correction& correction) {
    source_.file = file;
    const std::unique_ptr<SoundSource> source = SoundSource::open(source_);
    LevelMeter meter(source->format().rate_hz, source->speakers(), false,
                     source->full_scale().value_or(kFullScale));
    std::optional<AverageSpectrum> average;
    if (correction_.full_scale_spl_db) average.emplace(source->format(), kLeqSpectrum);
    const bool draws = source->is_live() && results_go_to_terminal();
    LiveScreen screen;
    for (std::span<const float> frames = source->next(); !frames.empty(); frames = source->next()) {
      meter.push(frames);
      if (average) average->push(frames);
      if (!draws || !screen.is_due()) continue;
      const double level_db = meter.levels().recent_rms_dbfs;
      screen.draw({printable(source->name()) + "  ·  Ctrl-C stops",
                   fmt::format("{} {:6.1f} dBFS", bar_of(1 + level_db / 80, 50), level_db)});
    }
    if (draws) screen.draw({});
    const Levels levels = meter.levels();
    if (!levels.integrated_lufs) {
      const std::string reason = why_no_loudness(levels, source->format().rate_hz);
      note(files_.size() > 1 ? fmt::format("{}: {}", source->name(), reason) : reason);
    }
    return meter_cells(
        levels,
        average ? std::optional(audible_level_db(correction.applied_to(average->result()))) : std::nullopt,
        file);
  }

  std::vector<std::string> files_;
  SourceOptions source_;
  CorrectionOptions correction_;
};

}  // namespace

std::unique_ptr<Command> levels_command() {
  return std::make_unique<LevelsCommand>();
}

}  // namespace twiddle::cli
