#include "dsp/limiter.h"

#include <gtest/gtest.h>

#include "support/signals.h"

namespace twiddle::test {
namespace {

TEST(Limiter, LeavesSoundWithinFullScaleBitForBit) {
  std::vector<float> heard = sine(1000, 0, 0.1);
  EXPECT_FALSE(Limiter({48000, 1}).process(heard));
  EXPECT_EQ(heard, sine(1000, 0, 0.1));
}

TEST(Limiter, MakesAnOverloadedBassSofterButNotDistortedAndThenLetsGo) {
  Limiter limiter({48000, 1});
  std::vector<float> loud = sine(30, 9, 1);
  EXPECT_TRUE(limiter.process(loud));
  EXPECT_LE(std::ranges::max(loud), 1);
  const std::vector<float> clean = sine(30, 0, 1);
  EXPECT_LT(
      decibels(relative_error(std::span<const float>(loud).subspan(4800), std::span(clean).subspan(4800))),
      -80);

  std::vector<float> soft = sine(440, -6, 0.5);
  limiter.process(soft);
  EXPECT_LT(loudest_click_db(soft), -70);
  EXPECT_TRUE(limiter.is_open());
}

TEST(Limiter, LowersAllChannelsAlike) {
  std::vector<float> frame{2, -0.5F};
  Limiter({48000, 2}).process(frame);
  EXPECT_EQ(frame, (std::vector{1.0F, -0.25F}));
}

}  // namespace
}  // namespace twiddle::test
