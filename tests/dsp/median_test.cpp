#include "dsp/median.h"

#include <gtest/gtest.h>

namespace twiddle::test {
namespace {

TEST(Median, TheTwoKindsDifferOnlyForAnEvenCount) {
  EXPECT_EQ(median_of({9, 1, 4}), 4);
  EXPECT_EQ(upper_median_of({9, 1, 4}), 4);
  EXPECT_EQ(median_of({9, 1, 4, 2}), 3);
  EXPECT_EQ(upper_median_of({9, 1, 4, 2}), 4);
}

TEST(Median, AQuantileRunsFromTheLeastToTheGreatest) {
  const std::vector<float> values{5, 3, 1, 4, 2};
  EXPECT_EQ(quantile_of(values, 0), 1);
  EXPECT_EQ(quantile_of(values, 0.25), 2);
  EXPECT_EQ(quantile_of(values, 1), 5);
  EXPECT_EQ(quantile_of(std::vector<float>(), 0.5), 0);
}

}  // namespace
}  // namespace twiddle::test
