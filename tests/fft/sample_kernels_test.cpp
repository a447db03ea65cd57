#include "fft/sample_kernels.h"

#include <gtest/gtest.h>

#include <limits>

#include "support/signals.h"
#include "support/vector_targets.h"

namespace twiddle::test {
namespace {

std::vector<int32_t> quantised(const std::vector<float>& samples, int bits, bool dithers) {
  std::vector<int32_t> integers(samples.size());
  DitherStates states{};
  std::ranges::generate(states, std::mt19937(1));
  round_samples(samples, bits, dithers ? 1 : 0, states, integers);
  return integers;
}

TEST(SampleKernels, MoveOneSideAndLeaveTheOther) {
  on_each_vector_target([] {
    for (const size_t side : {0, 1}) {
      std::vector<float> frames = white_noise(74, 1);
      std::vector<float> wanted = frames;
      std::vector<float> samples(frames.size() / 2);
      extract_side(frames, side, samples);
      for (size_t n = 0; n < samples.size(); ++n) {
        EXPECT_EQ(samples[n], frames[2 * n + side]);
        wanted[2 * n + side] = samples[n] = static_cast<float>(n);
      }
      insert_side(samples, side, frames);
      EXPECT_EQ(frames, wanted);
    }
  });
}

TEST(SampleKernels, FindABrokenSampleAnywhere) {
  using Limits = std::numeric_limits<float>;
  on_each_vector_target([] {
    std::vector<float> samples(37, -2);
    EXPECT_TRUE(are_all_within(samples, 2));
    for (const float broken :
         {2.001F, -3.0F, -Limits::infinity(), Limits::quiet_NaN(), -Limits::quiet_NaN()}) {
      for (float& sample : samples) {
        sample = broken;
        EXPECT_FALSE(are_all_within(samples, 2));
        sample = 2;
      }
    }
  });
}

TEST(SampleKernels, RoundToTheNearestStepAndSaturate) {
  std::vector<float> samples = white_noise(1001, 1, 1.5F);
  samples.insert(samples.end(), {1, -1, 1e10F, -1e10F, 0});
  on_each_vector_target([&] {
    for (const int bits : {8, 16, 24, 32}) {
      const double step = std::ldexp(1.0, 32 - bits);
      const double highest = 0x1p31 - std::max(step, 128.0);  // A float holds no more than 24 bits.
      const std::vector<int32_t> got = quantised(samples, bits, false);
      for (size_t n = 0; n < samples.size(); ++n) {
        ASSERT_NEAR(got[n], std::clamp(samples[n] * 0x1p31, -0x1p31, highest), step / 2) << bits << " bits";
        ASSERT_EQ(std::fmod(got[n], step), 0);
      }
    }
  });
}

TEST(SampleKernels, DitherLeavesAnErrorOfHalfAStepWhateverTheSampleAndTarget) {
  for (const float steps : {0.0F, 0.25F, 100.5F}) {
    const std::vector<float> samples(50001, steps * 0x1p-15F);
    const std::vector<int32_t> got = quantised(samples, 16, true);
    double sum = 0;
    double squares = 0;
    for (const int32_t value : got) {
      const double error = value * 0x1p-16 - steps;
      sum += error;
      squares += error * error;
    }
    EXPECT_NEAR(sum / got.size(), 0, 0.01);
    EXPECT_NEAR(std::sqrt(squares / got.size()), 0.5, 0.01);
    on_each_vector_target([&] { EXPECT_TRUE(quantised(samples, 16, true) == got); });
  }
}

}  // namespace
}  // namespace twiddle::test
