#include "audio/alarm.h"

#include <gtest/gtest.h>

namespace twiddle::test {
namespace {

TEST(Alarm, RestsUntilTheEarliestPauseThatIsNotOver) {
  using std::chrono::hours;
  const Alarm::Time now = Alarm::Clock::now();
  Alarm alarm;
  EXPECT_TRUE(alarm.wait_out(now - hours(2), hours(1)));
  EXPECT_EQ(alarm.rest(), kUntilWoken);

  for (const int count : {3, 1, 2}) EXPECT_FALSE(alarm.wait_out(now, hours(count)));
  EXPECT_NEAR(alarm.rest().value_or(0), 3600, 600);
  EXPECT_FALSE(alarm.is_due());

  alarm.set_after(now - hours(2), hours(1));
  EXPECT_TRUE(alarm.is_due());
  EXPECT_EQ(alarm.rest(), 0);
  alarm.clear();
  EXPECT_EQ(alarm.rest(), kUntilWoken);
}

}  // namespace
}  // namespace twiddle::test
