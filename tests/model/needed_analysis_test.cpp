#include "engine/live_analysis.h"
#include "model/window_run.h"
#include "support/signals.h"

namespace twiddle::test {
namespace {

AnalysisSettings peak_meter_alone(AnalysisSettings settings) {
  settings.draws_spectrogram = settings.measures_spectrum = settings.measures_levels = false;
  return settings;
}

TEST(NeededAnalysis, WhatWasLeftOutStartsAfreshAndTheSpectrogramKeepsTime) {
  SpectrogramHistory history;
  LiveAnalysis analysis(SoundLayout(48000, default_speakers(1)), {}, history);
  analysis.push(sine(1000, -10, 1));
  analysis.configure(peak_meter_alone({}));
  analysis.push(sine(1000, 0, 2));
  EXPECT_GT(analysis.snapshot().clip_count, 0U);
  EXPECT_FALSE(analysis.snapshot().levels.integrated_lufs);
  EXPECT_EQ(std::ranges::max(analysis.snapshot().highest->power), 0);

  analysis.configure({});
  std::vector<float> sound(48000);
  sound[24000] = 0.1F;
  analysis.push(sound);
  EXPECT_NEAR(analysis.snapshot().levels.seconds, 1, 0.01);
  EXPECT_NEAR(analysis.snapshot().levels.peak_dbfs, -20, 0.01);
  const auto level_db = [&](int64_t column) { return history.highest_db(column, 1, 1000, 100).value(); };
  int64_t brightest = 100;
  for (int64_t column = 100; column < 360; ++column) {
    if (level_db(column) > level_db(brightest)) brightest = column;
  }
  EXPECT_NEAR(brightest, 3.5 * 48000 / 512, 1);
  EXPECT_EQ(history.highest_db(100, 180, 0, SpectrogramRows::kCount), SpectrogramHistory::kLowestDb);
}

TEST(NeededAnalysis, TheSpectrogramResumesWithoutAClick) {
  SpectrogramHistory history;
  LiveAnalysis analysis(SoundLayout(48000, default_speakers(1)), peak_meter_alone({}), history);
  const std::vector<float> tone = sine(200, -6, 2);
  analysis.push(std::span(tone).first(48060));  // To a crest.
  analysis.configure({});
  analysis.push(std::span(tone).subspan(48060));
  EXPECT_NEAR(history.highest_db(0, 160, 0, SpectrogramRows::kCount).value(), -6, 0.5);
  EXPECT_LT(history.highest_db(0, 160, 700, 400).value(), -100);  // From an octave and more above it.
}

TEST(NeededAnalysis, AnInputStaysOpenInEqualizeWhileItsMetersCount) {
  const Scratch files;
  WindowRun run(files);
  run.start_in(View::kAnalyze);
  run.send(&AnalyzerState::set_meters_keep_counting, true);
  run.workspace.link<Settings>().send([](Settings& settings) {
    settings.choose([](Preferences& preferences) { preferences.window.view = View::kEqualize; });
  });
  run.workspace.update();
  EXPECT_TRUE(run.part<SoundControl>().route().listens);
  run.send(&AnalyzerState::set_meters_keep_counting, false);
  EXPECT_FALSE(run.part<SoundControl>().route().listens);
}

TEST(NeededAnalysis, FollowsTheViewAndKeepsWhatGathers) {
  const Scratch files;
  WindowRun run(files);
  const auto needed = [&](View view, bool is_shown, bool holds_peaks = false) {
    run.workspace.link<Settings>().send([=](Settings& settings) {
      settings.choose([&](Preferences& preferences) {
        preferences.window.view = view;
        preferences.analyze.holds_peaks = holds_peaks;
      });
    });
    run.workspace.update();
    const AnalysisSettings analysis = run.part<AnalyzerState>().needed_analysis(is_shown);
    return std::string(analysis.draws_spectrogram ? "spectrogram " : "") +
           (analysis.measures_spectrum ? "spectrum " : "") + (analysis.measures_after_eq ? "after " : "") +
           (analysis.measures_levels ? "levels " : "");
  };
  EXPECT_EQ(needed(View::kAnalyze, true), "spectrogram spectrum levels ");
  EXPECT_EQ(needed(View::kAnalyze, false), "");
  EXPECT_EQ(needed(View::kEqualize, true), "spectrum after ");
  EXPECT_EQ(needed(View::kEqualize, false), "");
  EXPECT_EQ(needed(View::kTune, true), "");
  EXPECT_EQ(needed(View::kMeasure, true), "");
  EXPECT_EQ(needed(View::kTune, false, true), "spectrum ");
  run.workspace.link<AnalyzerState>().send(&AnalyzerState::set_meters_keep_counting, true);
  EXPECT_EQ(needed(View::kTune, false), "levels ");
}

}  // namespace
}  // namespace twiddle::test
