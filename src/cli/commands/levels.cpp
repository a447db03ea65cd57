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
#include "cli/table.h"

namespace twiddle::cli {
namespace {

void print_levels(const Levels& levels, std::optional<double> leq_db) {
  const auto cell = [](std::optional<double> value) {
    return value && std::isfinite(*value) ? number_cell(*value, 3) : "";
  };
  const std::vector<std::pair<std::string, std::string>> cells{
      {"peak_dbfs", cell(levels.peak_dbfs)},
      {"true_peak_dbtp", cell(levels.true_peak_dbtp)},
      {"rms_dbfs", cell(levels.rms_dbfs)},
      {"loudness_lufs", cell(levels.integrated_lufs)},
      {"loudness_range_lu", cell(levels.range_lu)},
      {"max_momentary_lufs", cell(levels.highest_momentary_lufs)},
      {"max_short_term_lufs", cell(levels.highest_short_term_lufs)},
      {"correlation", cell(levels.correlation)},
      {"clipped_samples", std::to_string(levels.clipped_samples)},
      {"leq_db", cell(leq_db)},
      {"duration_s", number_cell(levels.seconds, 6)}};
  if (results_go_to_terminal()) {
    Table table({"meter", "value"});
    for (const auto& [name, value] : cells) table.add({name, value});
    return table.finish();
  }
  std::vector<std::string> names;
  std::vector<std::string> values;
  for (const auto& [name, value] : cells) {
    names.push_back(name);
    values.push_back(value);
  }
  Table(names).add(values);
}

class LevelsCommand final : public Command {
  Manual manual() const override {
    return {"levels",
            "Measure peak, loudness and more",
            {"twiddle levels song.flac", "twiddle levels --duration 10 --spl 124 --weighting A"}};
  }

  void declare(Flags& flags) override {
    flags.text({"FILE", "FILE", "An audio file; with none, the input"}, source_.file);
    source_.declare_live(flags);
    correction_.declare(flags);
  }

  void run() override {
    const Correction correction = correction_.load();
    if (!correction_.full_scale_spl_db && correction != Correction{})
      throw UsageError("--weighting and --mic-cal act on Leq, which needs --spl");
    const std::unique_ptr<SoundSource> source = SoundSource::open(source_);
    LevelMeter meter(source->format().rate_hz, source->speakers(), false);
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
    print_levels(levels, average ? std::optional(audible_level_db(correction.applied_to(average->result())))
                                 : std::nullopt);
    if (source->format().rate_hz < kLowestLoudnessRateHz) {
      note(fmt::format("loudness needs a sample rate of at least {:g} Hz", kLowestLoudnessRateHz));
    } else if (!levels.integrated_lufs) {
      note("loudness needs 0.4 s of sound, and its range 3 s");
    }
  }

  SourceOptions source_;
  CorrectionOptions correction_;
};

}  // namespace

std::unique_ptr<Command> levels_command() {
  return std::make_unique<LevelsCommand>();
}

}  // namespace twiddle::cli
