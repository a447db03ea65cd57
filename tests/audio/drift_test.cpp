#include <gtest/gtest.h>

#include "engine/clock_bridge.h"
#include "support/signals.h"

namespace twiddle::test {
namespace {

TEST(Drift, ADayAt200PpmWithJitterHasNoDropoutAndNoGrowth) {
  constexpr double kMarginSeconds = 0.01;
  constexpr double kBlockSeconds = 0.0025;
  for (const double drift : {200e-6, -200e-6}) {
    std::mt19937 random(1);
    std::uniform_real_distribution lateness(0.0, 0.003);
    DriftController controller;
    double owed_seconds = kMarginSeconds + kBlockSeconds;  // What the ring would hold if sound came evenly.
    double bend = 0;
    double least_ever = 1;
    double most_ever = 0;
    for (double now = 0; now < 86400; now += DriftController::kPeriodSeconds) {
      owed_seconds += (drift - bend) * DriftController::kPeriodSeconds;
      // The input comes in whole blocks, and late by any amount.
      const double least = owed_seconds - lateness(random) -
                           kBlockSeconds * std::fmod(std::abs(drift) * now / kBlockSeconds, 1);
      bend = controller.bend_for(least - kMarginSeconds);
      ASSERT_LE(std::abs(bend), 1e-3);
      least_ever = std::min(least_ever, least);
      most_ever = std::max(most_ever, owed_seconds);
    }
    EXPECT_GT(least_ever, 0.003);
    EXPECT_LT(most_ever, 0.018);
  }
}

class TwoCards : public testing::Test {
protected:
  static constexpr double kInputRateHz = 44100 * (1 + 200e-6);

  /// A 200 Hz tone goes in, in blocks that come up to 3 ms late.
  void run(double seconds, bool output_stalls = false) {
    for (const double end = now_ + seconds; now_ < end; now_ += 128 / 48000.0) {
      for (; next_block_at_ <= now_;
           next_block_at_ = (written_ + 110) / kInputRateHz + 0.003 * (random_() % 100) / 100) {
        std::array<float, 110> block{};
        for (float& sample : block) sample = 0.5 * std::sin(kTurn * 200 * written_++ / kInputRateHz);
        tap_->write(block);
      }
      if (output_stalls) continue;
      heard_.resize(heard_.size() + 128);
      bridge_.supply(std::span(heard_).last(128));
    }
  }

  std::shared_ptr<Tap> tap_ = std::make_shared<Tap>(StreamFormat{44100, 1});
  std::shared_ptr<OutputControls> controls_ = std::make_shared<OutputControls>();
  ClockBridge bridge_{tap_, {48000, 0.005}, controls_};
  std::mt19937 random_{1};
  double now_ = 0;
  double next_block_at_ = 0;
  size_t written_ = 0;
  std::vector<float> heard_;
};

TEST_F(TwoCards, SoundCrossesCleanlyAtASteadyDelay) {
  run(90);
  EXPECT_EQ(controls_->underruns, 0U);
  EXPECT_LT(loudest_click_db(heard_), -80);
  EXPECT_NEAR(tone_level_db(std::span(heard_).last(48000), 200), -6.02, 0.02);
  EXPECT_LT(controls_->bridge_delay_seconds, 0.012);
}

TEST_F(TwoCards, AStallLeavesNoLastingDelay) {
  run(2);
  run(0.4, true);
  run(1.5);
  EXPECT_LT(tap_->waiting_frames(), 44100 * 0.012);
}

}  // namespace
}  // namespace twiddle::test
