#include "model/window_run.h"
#include "support/signals.h"

namespace twiddle::test {
namespace {

/// The same tone on both of the fake input's channels.
std::vector<float> stereo_tone(double hz, double level_db, double seconds) {
  std::vector<float> frames;
  for (const float sample : sine(hz, level_db, seconds)) frames.insert(frames.end(), 2, sample);
  return frames;
}

void start_listening(WindowRun& run) {
  run.workspace.start({.source = Source::kInput});
  ASSERT_TRUE(run.await([&] { return run.part<SoundControl>().state().input.has_run; }));
}

void hear(WindowRun& run, const std::vector<float>& frames) {
  const AnalyzerState& analyzer = run.part<AnalyzerState>();
  const double before_seconds = analyzer.shown().levels.seconds;
  ASSERT_TRUE(run.devices->push_input(frames));
  ASSERT_TRUE(run.await(
      [&] { return analyzer.shown().levels.seconds > before_seconds + frames.size() / 96000.0 - 0.25; }));
}

TEST(AnalyzerState, CalibratesTheInputAndOnlyThat) {
  const Scratch files;
  WindowRun run(files);
  const AnalyzerState& analyzer = run.part<AnalyzerState>();
  EXPECT_EQ(analyzer.calibration(), nullptr);
  start_listening(run);
  hear(run, stereo_tone(1000, -26, 1.5));
  run.send(&AnalyzerState::calibrate, 94);
  EXPECT_NEAR(run.part<Settings>().calibration("mic").full_scale_spl_db, 120, 0.1);
  EXPECT_EQ(analyzer.unit(), "dB SPL");
  run.send(&SoundControl::choose_source, Source::kDemo);
  EXPECT_EQ(analyzer.unit(), "dB");
}

TEST(AnalyzerState, StandsStillWhileFrozen) {
  const Scratch files;
  WindowRun run(files);
  start_listening(run);
  hear(run, stereo_tone(1000, -26, 1));
  run.send(&AnalyzerState::set_frozen, true);
  const std::vector<float> before = run.part<AnalyzerState>().current().power;
  run.devices->push_input(stereo_tone(300, -6, 1));
  ASSERT_TRUE(run.await([&] { return run.part<SoundControl>().state().analysis.levels.peak_dbfs > -7; }));
  EXPECT_EQ(run.part<AnalyzerState>().current().power, before);
}

TEST(SoundControl, AStoredVolumeHoldsFromTheFirstSample) {
  const Scratch files;
  WindowRun run(files);
  run.workspace.link<Settings>().send(&Settings::choose,
                                      [](Preferences& preferences) { preferences.volume_db = -40; });
  run.workspace.start({.source = Source::kFile, .file = files.sound("tone.wav", {sine(1000, -6, 2)})});
  float peak = 0;
  ASSERT_TRUE(run.await([&] {
    for (const float sample : run.devices->pull_output(480)) peak = std::max(peak, std::abs(sample));
    return peak > 0 && run.part<SoundControl>().state().transport.position_seconds > 0.1;
  }));
  EXPECT_NEAR(20 * std::log10(peak), -46, 0.05);
}

TEST(SoundControl, ADeviceNamedForOneRunIsNotStored) {
  const Scratch files;
  WindowRun run(files);
  run.workspace.start({.source = Source::kInput, .input_device = "mic", .output_device = "speakers"});
  run.send(&SoundControl::choose_buffer, 256);
  run.quit();
  const Preferences stored = WindowRun(files).part<Settings>().preferences();
  EXPECT_EQ(stored.input_device + stored.output_device, "");
  EXPECT_EQ(stored.buffer_frames, 256U);
}

TEST(RecordingControl, ReportsAGapAndKeepsTheTiming) {
  const Scratch files;
  WindowRun run(files);
  start_listening(run);
  hear(run, stereo_tone(1000, -26, 0.5));
  run.send(&RecordingControl::ask_to_start);
  run.send(&Prompts::choose_file, files.path("take.wav"));
  hear(run, stereo_tone(1000, -26, 1));
  run.devices->kill_server();
  ASSERT_TRUE(run.await([&] { return run.part<SoundControl>().state().input.is_in_trouble(); }));
  run.devices->pass_time(3);
  run.devices->restart_server();
  ASSERT_TRUE(run.await([&] { return run.devices->is_open("mic"); }));
  run.devices->push_input(stereo_tone(1000, -26, 1));
  run.send(&RecordingControl::stop);
  EXPECT_CONTAINS(run.banners(), "Sound was lost once, for 3.0 s");
  EXPECT_NEAR(read_sound(files.path("take.wav")).samples.size() / 96000.0, 5, 0.02);
}

}  // namespace
}  // namespace twiddle::test
