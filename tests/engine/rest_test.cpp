#include "support/engine_rig.h"

namespace twiddle::test {
namespace {

class Resting : public EngineRig {
protected:
  /// Each frame holds its own number.
  std::string ramp_file() const {
    std::vector<float> ramp(96000);
    for (size_t n = 0; n < ramp.size(); ++n) ramp[n] = static_cast<float>(n) / kRampFrames;
    return files_.sound("ramp.wav", {ramp});
  }

  static double frame_number(float sample) { return sample * kRampFrames; }

  /// The left channel.
  std::vector<float> pull(size_t frame_count) { return channel_of(devices_->pull_output(frame_count), 0, 2); }

  bool output_closes() {
    return told([](const EngineState& state) { return state.output.state == StreamState::kOff; }) &&
           eventually([&] { return !devices_->is_open("speakers"); });
  }

  bool pause_until_closed() {
    engine_.pause();
    pull(60000);
    return output_closes();
  }

  static constexpr float kRampFrames = 131072;
};

TEST_F(Resting, APausedFileLetsTheSpeakersSleepAndGoesOnWithTheNextFrame) {
  ASSERT_TRUE(play(ramp_file()));
  pull(9600);
  ASSERT_TRUE(pause_until_closed());
  const EngineState paused = engine_.state();
  EXPECT_NEAR(paused.transport.position_seconds, 0.2 + kFadeSeconds, 0.001);
  EXPECT_EQ(paused.output.info.device_name, "speakers");

  engine_.play();
  ASSERT_TRUE(output_runs_on("speakers"));
  EXPECT_NEAR(frame_number(pull(4800).back()), 48000 * paused.transport.position_seconds + 4799, 0.1);
  EXPECT_EQ(engine_.state().dropouts, 0U);
}

TEST_F(Resting, ASeekAVolumeAndACurveThatWereSetMeanwhileHold) {
  ASSERT_TRUE(play(ramp_file()));
  pull(4800);
  ASSERT_TRUE(pause_until_closed());
  engine_.seek(1);
  engine_.set_volume_db(-6);
  engine_.set_equalizer({.preset = {.steps = {Preamp{.gain_db = -14}}}});
  ASSERT_TRUE(told([](const EngineState& state) { return state.eq.is_current; }));
  EXPECT_FALSE(devices_->is_open("speakers"));

  engine_.play();
  ASSERT_TRUE(output_runs_on("speakers"));
  std::vector<float> heard;
  ASSERT_TRUE(eventually([&] {
    heard = joined(heard, pull(480));
    return engine_.state().transport.position_seconds > 1.05;
  }));
  const double last_frame = 48000 * engine_.state().transport.position_seconds - 1;
  EXPECT_NEAR(10 * frame_number(heard.back()), last_frame, 1);
  EXPECT_LE(10 * frame_number(peak_of(heard)), last_frame + 1);
}

TEST_F(Resting, AnOutputThatChangedMeanwhileIsOpenedInItsNewFormat) {
  ASSERT_TRUE(play(ramp_file()));
  pull(24000);
  ASSERT_TRUE(pause_until_closed());
  const double paused_seconds = engine_.state().transport.position_seconds;
  devices_->unplug("speakers");
  devices_->plug(FakeBackend::device(Direction::kOutput, "speakers", 1, 16000));
  engine_.play();
  ASSERT_TRUE(output_runs_on("speakers"));
  EXPECT_NEAR(frame_number(devices_->pull_output(1600).back()), 48000 * (paused_seconds + 0.1), 5);
}

TEST_F(Resting, AnEndedFileRingsOutFirstAndTheGeneratorOpensTheOutputAgain) {
  engine_.set_equalizer({.preset = {.steps = {Band{.frequency_hz = 30, .gain_db = 12, .q = 20}}}});
  ASSERT_TRUE(play(files_.sound("short.wav", {sine(30, -20, 0.5)})));
  ASSERT_TRUE(told([](const EngineState& state) { return state.eq.is_current && state.eq.report; }));
  pull(24000 + 60000);
  EXPECT_GT(peak_of(pull(4800)), 1e-4);
  pull(480000);
  ASSERT_TRUE(output_closes());

  engine_.set_generator({.is_on = true, .frequency_hz = 200, .level_db = -12});
  ASSERT_TRUE(output_runs_on("speakers"));
  const std::vector<float> heard = pull(96000);
  EXPECT_NEAR(tone_level_db(std::span(heard).last(9600), 200), -12, 0.01);
}

TEST_F(Resting, TheInputIsOpenOnlyWhileSomethingUsesIt) {
  ASSERT_TRUE(listen());
  engine_.set_route({.source = Source::kInput, .listens = false});
  EXPECT_TRUE(eventually([&] { return !devices_->is_open("mic"); }));
  EXPECT_EQ(engine_.state().input.state, StreamState::kOff);

  engine_.set_route({.source = Source::kInput, .monitors = true, .listens = false});
  ASSERT_TRUE(input_runs_on("mic") && output_runs_on("speakers"));
  const size_t opened = devices_->open_count();
  engine_.set_route({.source = Source::kInput, .monitors = true});
  EXPECT_EQ(engine_.state().input.state, StreamState::kRunning);
  EXPECT_EQ(devices_->open_count(), opened);
  EXPECT_EQ(engine_.state().dropouts, 0U);
}

}  // namespace
}  // namespace twiddle::test
