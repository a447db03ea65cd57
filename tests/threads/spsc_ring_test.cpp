#include "dsp/spsc_ring.h"

#include <gtest/gtest.h>

#include <numeric>
#include <random>
#include <thread>

namespace twiddle::test {
namespace {

TEST(SpscRing, AFullRingRefusesTheWholeWriteAndKeepsWhatItHas) {
  SpscRing<int> ring(4);
  EXPECT_TRUE(ring.try_write(std::vector{1, 2, 3}));
  EXPECT_FALSE(ring.try_write(std::vector{4, 5}));
  ring.skip(1);
  EXPECT_TRUE(ring.try_write(std::vector{6, 7}));
  std::vector<int> items(9);
  items.resize(ring.read(items));
  EXPECT_EQ(items, (std::vector{2, 3, 6, 7}));
}

TEST(SpscRing, TwoThreadsPassEveryItemInOrder) {
  constexpr int kItemCount = 300000;
  SpscRing<int> ring(256);
  const std::jthread producer([&] {
    std::mt19937 random(1);
    for (int next = 0; next < kItemCount;) {
      std::vector<int> items(std::min<int>(random() % 100, kItemCount - next));
      std::iota(items.begin(), items.end(), next);
      while (!ring.try_write(items)) std::this_thread::yield();
      next += items.size();
    }
  });
  std::mt19937 random(2);
  int misplaced = 0;
  for (int expected = 0; expected < kItemCount;) {
    std::vector<int> items(random() % 100);
    items.resize(ring.read(items));
    if (items.empty()) std::this_thread::yield();
    for (const int item : items) misplaced += item != expected++ ? 1 : 0;
  }
  EXPECT_EQ(misplaced, 0);
  EXPECT_EQ(ring.readable(), 0U);
}

}  // namespace
}  // namespace twiddle::test
