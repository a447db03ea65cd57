#include "measure/level_check.h"

#include <gtest/gtest.h>

#include "support/signals.h"

namespace twiddle::test {
namespace {

/// The hiss for a sweep at -20 dB, through that gain, over noise and a microphone's offset.
std::vector<float> heard_hiss(double gain_db, float noise_rms) {
  std::vector<float> heard = joined(std::vector<float>(33600), level_check_signal(48000, -20));
  heard.resize(heard.size() + 19200);
  for (float& sample : heard) sample = 0.05F + sample * static_cast<float>(std::pow(10, gain_db / 20));
  return mixed(heard, white_noise(heard.size(), 3, noise_rms));
}

TEST(LevelCheck, TellsGoodFromFaintFromUnheardFromTooLoud) {
  using Verdict = LevelCheck::Verdict;
  EXPECT_EQ(judge_level(heard_hiss(0, 1e-3F), 48000).verdict, Verdict::kGood);
  EXPECT_EQ(judge_level(heard_hiss(-20, 1e-3F), 48000).verdict, Verdict::kFaint);
  EXPECT_EQ(judge_level(heard_hiss(-60, 1e-3F), 48000).verdict, Verdict::kNotHeard);
  EXPECT_EQ(judge_level(heard_hiss(20, 1e-3F), 48000).verdict, Verdict::kTooLoud);
  EXPECT_EQ(judge_level(std::vector<float>(150000), 48000).verdict, Verdict::kNotHeard);
  EXPECT_EQ(judge_level({}, 48000).verdict, Verdict::kNotHeard);
}

TEST(LevelCheck, AKnockIsNotTheHiss) {
  std::vector<float> heard = heard_hiss(-100, 1e-3F);
  std::ranges::copy(white_noise(9600, 4, 0.05F), heard.begin() + 70000);
  EXPECT_EQ(judge_level(heard, 48000).verdict, LevelCheck::Verdict::kNotHeard);
}

TEST(LevelCheck, TheHissStartsSoftly) {
  const std::vector<float> hiss = level_check_signal(48000, -20);
  for (size_t n = 0; n < 4800; ++n) ASSERT_LT(decibels(hiss[n]), -45);
}

}  // namespace
}  // namespace twiddle::test
