#include "support/engine_rig.h"

namespace twiddle::test {
namespace {

EqSettings plain_gain(double gain_db) {
  EqSettings settings;
  settings.preset.add(Preamp{.gain_db = gain_db});
  return settings;
}

class FirstSample : public EngineRig {
protected:
  /// The highest level up to 0.1 s after the sound has begun.
  double opening_peak_db() {
    std::vector<float> heard;
    EXPECT_TRUE(eventually([&] { return peak_of(heard = devices_->pull_output(240)) > 0; }));
    return decibels(peak_of(joined(heard, devices_->pull_output(4800))));
  }

  bool restart_server() {
    devices_->kill_server();
    if (!told([](const EngineState& state) { return state.output.is_in_trouble(); })) return false;
    devices_->restart_server();
    return output_runs_on("speakers");
  }
};

TEST_F(FirstSample, HasTheVolume) {
  engine_.set_volume_db(-60);
  ASSERT_TRUE(play(steady_file(1)));
  const std::vector<float> heard = devices_->pull_output(4800);
  EXPECT_NEAR(decibels(heard.front()), -60, 0.01);
  EXPECT_NEAR(decibels(peak_of(heard)), -60, 0.01);
}

TEST_F(FirstSample, HasAVolumeThatCameWhileTheStreamOpened) {
  ASSERT_TRUE(play(steady_file(1)));
  engine_.set_volume_db(-60);
  EXPECT_NEAR(opening_peak_db(), -60, 0.01);
}

TEST_F(FirstSample, HasACurveThatCameWhileTheStreamOpened) {
  ASSERT_TRUE(play(steady_file(1)));
  engine_.set_equalizer(plain_gain(-40));
  EXPECT_NEAR(opening_peak_db(), -40, 0.01);
}

TEST_F(FirstSample, HasTheBypass) {
  EqSettings settings{.bypassed = true};
  settings.preset.add(Delay{.amount = 100});
  engine_.set_equalizer(settings);
  ASSERT_TRUE(play(steady_file(0.5F)));
  EXPECT_GT(peak_of(devices_->pull_output(4801)), 0.499);
  EXPECT_EQ(engine_.state().eq.problem, "");
}

TEST_F(FirstSample, NeverComesIfPausedWhileTheStreamOpened) {
  ASSERT_TRUE(play(steady_file(1)));
  engine_.pause();
  EXPECT_EQ(peak_of(devices_->pull_output(4800)), 0);
  EXPECT_EQ(engine_.state().transport.position_seconds, 0);
}

TEST_F(FirstSample, HasOnlyTheChosenChannel) {
  engine_.set_route({.source = Source::kInput, .monitors = true, .monitored_channel = 1});
  ASSERT_TRUE(input_runs_on("mic") && output_runs_on("speakers"));
  const std::vector<float> block = stereo(std::vector<float>(480, 0.9F), sine(200, -40, 0.01));
  float peak = 0;
  for (int call = 0; call < 100; ++call) {
    devices_->push_input(block);
    peak = std::max(peak, peak_of(devices_->pull_output(480)));
  }
  EXPECT_NEAR(decibels(peak), -40, 0.05);
}

TEST_F(FirstSample, AfterAFaultHasAllSettingsAndThePlaceInTheFile) {
  engine_.set_volume_db(-20);
  engine_.set_equalizer(plain_gain(-20));
  ASSERT_TRUE(play(steady_file(1)));
  devices_->pull_output(24000);
  ASSERT_TRUE(restart_server());
  EXPECT_NEAR(engine_.state().transport.position_seconds, 0.5, 1e-9);
  EXPECT_NEAR(opening_peak_db(), -40, 0.01);
}

TEST_F(FirstSample, AfterAFaultHasTheLastCurveThatWasAccepted) {
  engine_.set_equalizer(plain_gain(-40));
  ASSERT_TRUE(play(steady_file(1)));
  EqSettings refused;
  refused.preset.add(Delay{.amount = 1e7});
  engine_.set_equalizer(refused);
  ASSERT_TRUE(told([](const EngineState& state) { return !state.eq.problem.empty(); }));
  ASSERT_TRUE(restart_server());
  EXPECT_NEAR(opening_peak_db(), -40, 0.01);
}

TEST(LastSample, NeverHasTheVolumeThatIsMeantForTheNextStream) {
  struct Steady final : FrameSupply {
    SoundLayout layout() const override { return {}; }
    bool supply(std::span<float> frames) noexcept override {
      std::ranges::fill(frames, 1.0F);
      return true;
    }
  };
  const auto controls = std::make_shared<OutputControls>();
  controls->volume = 0.001F;
  Playback playback({.controls = controls,
                     .supply = std::make_shared<Steady>(),
                     .chain = std::make_shared<Chain>(SoundLayout(), std::vector<std::shared_ptr<Stage>>())});
  std::vector<float> heard(9600);
  playback.process({}, heard);
  ++controls->stream_number;
  controls->volume = 1;
  playback.process({}, heard);
  EXPECT_NEAR(decibels(peak_of(heard)), -60, 0.01);
  EXPECT_EQ(heard.back(), 0);
}

}  // namespace
}  // namespace twiddle::test
