#include "base/wakeup.h"

#include <gtest/gtest.h>

#include <thread>

namespace twiddle::test {
namespace {

TEST(Wakeup, RingsBeforeTheSleepCountAsOne) {
  Wakeup wakeup;
  wakeup.ring();
  wakeup.ring();
  EXPECT_TRUE(wakeup.sleep());
  EXPECT_FALSE(wakeup.sleep(0.001));
}

TEST(Wakeup, NoRingIsLostAndEachCarriesWhatWasWrittenBeforeIt) {
  constexpr int kRounds = 5000;
  Wakeup ping;
  Wakeup pong;
  int count = 0;
  const std::jthread partner([&] {
    for (int round = 0; round < kRounds && ping.sleep(10); ++round) {
      ++count;
      pong.ring();
    }
  });
  for (int round = 1; round <= kRounds; ++round) {
    ping.ring();
    ASSERT_TRUE(pong.sleep(10));
    ASSERT_EQ(count, round);
  }
}

}  // namespace
}  // namespace twiddle::test
