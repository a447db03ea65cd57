#include <gtest/gtest.h>

#include "audio/pulse/insert_flow.h"
#include "engine/system_chain.h"
#include "realtime/watch.h"
#include "support/signals.h"

namespace twiddle::test {
namespace {

using pulse::Flow;

Flow flow_for(size_t channels, bool fades_in = false) {
  const SoundLayout layout(48000, default_speakers(channels));
  const EqSettings settings{.preset = {.steps = {Band{.frequency_hz = 200, .gain_db = -9, .q = 2}}}};
  return {std::make_shared<SystemChain>(layout, settings, std::make_shared<Wakeup>()), layout, fades_in};
}

void pass_mono(Flow& flow, std::span<const float> samples, std::vector<float>& heard) {
  for (size_t at = 0; at < samples.size(); at += 240) {
    const std::span passed = flow.pass(samples.subspan(at, 240));
    heard.insert(heard.end(), passed.begin(), passed.end());
  }
}

TEST(PulseFlow, IsCleanThroughBendsCutsAndFades) {
  for (const size_t channels : {1, 2, 8}) {
    Flow flow = flow_for(channels, true);
    const std::vector<float> noise = white_noise(Flow::kPieceFrames * channels, 1);
    std::mt19937 random(1);
    const Offences offences = watch([&] {
      for (int call = 0; call < 2000; ++call) {
        flow.pass(std::span(noise).first((1 + random() % Flow::kPieceFrames) * channels));
        if (call % 100 == 0) flow.steer(call % 700 == 0 ? 0.3 : call % 200 == 0 ? 0.05 : -0.05);
        if (call == 1900) flow.fade_out();
      }
    });
    EXPECT_EQ(offences.total(), 0U) << channels;
  }
}

TEST(PulseFlow, CutsWhatAStallLeftAndEndsWithoutAClick) {
  Flow flow = flow_for(1);
  const std::vector<float> tone = sine(200, -6, 1);
  std::vector<float> heard;
  pass_mono(flow, tone, heard);
  flow.steer(0.2013);
  pass_mono(flow, tone, heard);
  EXPECT_NEAR(heard.size(), (2 - 0.2013) * 48000, 2);
  EXPECT_NEAR(tone_level_db(std::span(heard).last(24000), 200), -15, 0.02);
  flow.fade_out();
  pass_mono(flow, tone, heard);
  EXPECT_NEAR(flow.silent_seconds(), 1, 0.025);
  EXPECT_LT(loudest_click_db(heard), -80);
}

TEST(PulseFlow, ACutBegunInSilenceSparesTheSoundThatFollows) {
  Flow flow = flow_for(1);
  const std::vector<float> silence(240);
  std::vector<float> heard;
  pass_mono(flow, silence, heard);
  flow.steer(0.05);
  pass_mono(flow, silence, heard);
  pass_mono(flow, sine(200, -6, 0.1), heard);
  EXPECT_NEAR(heard.size(), 240 + 4800, 2);
}

TEST(PulseFlow, HoldsItsSlackBetweenClocksThatDiffer) {
  for (const double drift : {200e-6, -200e-6}) {
    Flow flow = flow_for(1);
    const std::vector<float> period = sine(200, -6, DriftController::kPeriodSeconds);
    double excess_frames = 0;
    for (int round = 0; round < 400; ++round) {
      std::vector<float> heard;
      pass_mono(flow, period, heard);
      excess_frames += heard.size() - period.size() * (1 + drift);
      ASSERT_LT(std::abs(excess_frames), 0.004 * 48000);
      flow.steer(excess_frames / 48000);
    }
    EXPECT_NEAR(excess_frames, 0, 10);
  }
}

}  // namespace
}  // namespace twiddle::test
