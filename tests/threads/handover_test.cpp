#include <gtest/gtest.h>

#include "engine/file_player.h"
#include "engine/live_eq.h"
#include "support/process.h"
#include "support/signals.h"

namespace twiddle::test {
namespace {

TEST(LiveEq, ADragNeverClicksAndItsLastStepArrives) {
  LiveEq eq;
  const std::shared_ptr<Stage> equalizer = eq.attach({48000, {"C"}}, 128);
  std::atomic<bool> dragging = true;
  const std::jthread hand([&] {
    for (int step = 0; step <= 100; ++step) {
      eq.set({.preset = {.steps = {Band{.frequency_hz = 300.0 - step, .gain_db = -0.12 * step, .q = 2}}}});
      pause_seconds(0.002);
    }
    dragging = false;
  });
  const std::vector<float> period = sine(200, -6, 0.005);
  std::vector<float> heard;
  const auto play = [&] {
    heard.insert(heard.end(), period.begin(), period.end());
    equalizer->process(std::span(heard).last(period.size()));
  };
  for (; dragging || heard.size() < 4800; pause_seconds(0.002)) play();
  EXPECT_TRUE(eventually([&] {
    for (int i = 0; i < 5; ++i) play();
    return std::abs(tone_level_db(std::span(heard).last(4800), 200) + 18) < 0.01;
  }));
  EXPECT_LT(loudest_click_db(heard), -80);
}

TEST(LiveEq, BypassFollowsTheSoundWithoutAClick) {
  LiveEq eq;
  eq.set({.preset = {.steps = {Band{.frequency_hz = 200, .gain_db = -12, .q = 2}}}, .bypassed = true});
  const std::shared_ptr<Stage> equalizer = eq.attach({48000, {"C"}}, 128);
  std::vector<float> heard;
  EXPECT_TRUE(eventually([&] {
    heard = joined(std::move(heard), sine(200, -6, 0.1));
    equalizer->process(std::span(heard).last(4800));
    return std::abs(tone_level_db(std::span(heard).last(4800), 200) + 18) < 0.1;
  }));
  EXPECT_LT(loudest_click_db(heard), -80);
}

class PlayerOfARamp : public testing::Test {
protected:
  static constexpr size_t kFrames = 30000;

  /// Sample n of the file is (n + 1) / 2^16, so what is heard tells where it came from.
  static std::vector<float> ramp() {
    std::vector<float> samples(kFrames);
    for (size_t n = 0; n < kFrames; ++n) samples[n] = (n + 1) / 65536.0F;
    return samples;
  }

  /// Plays until `done`, and returns all that was not silence.
  std::vector<float> hear_until(const std::function<bool(const std::vector<float>&)>& done) {
    std::vector<float> heard;
    EXPECT_TRUE(eventually([&] {
      for (int call = 0; call < 20 && !done(heard); ++call) {
        std::vector<float> block(500);
        player_.supply(block);
        std::ranges::copy_if(block, std::back_inserter(heard), [](float sample) { return sample != 0; });
      }
      return done(heard);
    }));
    return heard;
  }

  Scratch files_;
  std::shared_ptr<Transport> transport_ =
      std::make_shared<Transport>(std::vector<std::filesystem::path>{files_.sound("ramp.wav", {ramp()})});
  FilePlayer player_{{48000, {"C"}}, transport_, std::make_shared<OutputControls>()};
};

TEST_F(PlayerOfARamp, PlaysEverySampleOnceAndEnds) {
  EXPECT_EQ(hear_until([&](const auto&) { return transport_->ended.load(); }), ramp());
  EXPECT_FALSE(transport_->playing);
}

TEST_F(PlayerOfARamp, LoopsWithNoSampleLostOrAdded) {
  transport_->looping = true;
  std::vector<float> heard = hear_until([](const auto& so_far) { return so_far.size() >= 2 * kFrames; });
  heard.resize(2 * kFrames);
  EXPECT_EQ(heard, joined(ramp(), ramp()));
}

TEST_F(PlayerOfARamp, SeeksToTheSample) {
  transport_->seek(0.5);
  const std::vector<float> heard = hear_until([&](const auto&) { return transport_->ended.load(); });
  EXPECT_EQ(heard.size(), kFrames - 24000);
  EXPECT_EQ(heard.back(), ramp().back());
}

}  // namespace
}  // namespace twiddle::test
