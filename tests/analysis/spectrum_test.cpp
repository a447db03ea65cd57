#include <gtest/gtest.h>

#include "analysis/average_spectrum.h"
#include "analysis/live_spectrum.h"
#include "analysis/spectrum_slices.h"
#include "support/signals.h"

namespace twiddle::test {
namespace {

Spectrum average_of(std::span<const float> frames, SpectrumOptions options, size_t channels = 1) {
  AverageSpectrum average({48000, channels}, options);
  for (size_t at = 0; at < frames.size(); at += 1001 * channels)
    average.push(frames.subspan(at, std::min(1001 * channels, frames.size() - at)));
  return average.result();
}

double highest_db(const Spectrum& spectrum) {
  return power_to_db(*std::ranges::max_element(spectrum.power));
}

TEST(Spectrum, IsWelchsEstimateByItsDefinition) {
  constexpr size_t kSize = 101;
  constexpr size_t kHop = 51;
  const std::vector<float> noise = white_noise(9000, 1);
  const Spectrum spectrum = average_of(noise, {kSize, 50, WindowShape::kHann});
  for (size_t k = 1; k <= kSize / 2; ++k) {
    double sum = 0;
    size_t count = 0;
    for (size_t start = 0; start + kSize <= noise.size(); start += kHop, ++count) {
      sum += db_to_power(tone_level_db(std::span(noise).subspan(start, kSize), k * 48000.0 / kSize));
    }
    EXPECT_NEAR(power_to_db(spectrum.power[k]), power_to_db(sum / count), 0.001);
  }
}

TEST(Spectrum, ASineReadsItsLevelWithEveryWindowAndSize) {
  for (const auto& window : kWindowShapes) {
    for (const size_t size : {256, 4800, 16384}) {
      EXPECT_NEAR(highest_db(average_of(sine(3000, -7, 0.5), {size, 50, window.value})), -7, 0.001)
          << window.key << size;
    }
  }
}

TEST(Spectrum, SoundShorterThanAFrameKeepsItsLevel) {
  EXPECT_NEAR(highest_db(average_of(sine(3000, -7, 0.05), {.fft_size = 65536})), -7, 0.01);
}

TEST(Spectrum, OpposedChannelsDoNotCancel) {
  EXPECT_NEAR(highest_db(average_of(stereo(sine(3000, -7, 0.5), sine(-3000, -7, 0.5)), {}, 2)), -7, 0.001);
}

TEST(Spectrum, HasNoSpurAboveMinus140Db) {
  const Spectrum spectrum = average_of(sine(997, 0, 1), {16384, 50, WindowShape::kKaiser});
  for (size_t k = 0; k < spectrum.power.size(); ++k) {
    if (std::abs(k * spectrum.bin_hz() - 997) < 60) continue;
    ASSERT_LT(power_to_db(spectrum.power[k]), -140) << k;
  }
}

TEST(LiveSpectrum, FallsAtItsTimeConstantWhileThePeakHolds) {
  LiveSpectrum live({48000, 1}, {.fft_size = 480, .overlap_percent = 0}, Averaging::kMedium);
  live.push(sine(3000, -7, 2));
  EXPECT_NEAR(highest_db(live.current()), -7, 0.01);
  live.push(std::vector<float>(48000));
  EXPECT_NEAR(highest_db(live.current()), -7 - 4.343, 0.01);
  EXPECT_NEAR(highest_db(live.highest()), -7, 0.01);
}

TEST(SpectrumSlices, NoBinIsLostBetweenSlices) {
  const std::vector<double> edges_hz{0, 0.4, 0.7, 3.3, 20, 99.5};
  const SpectrumSlices slices(edges_hz, 1, 100);
  for (size_t peak = 0; peak < 100; ++peak) {
    std::vector<float> bins_db(100, -100);
    bins_db[peak] = -3;
    std::vector<float> slices_db(5);
    slices.fit(bins_db, slices_db);
    EXPECT_EQ(slices_db[std::ranges::upper_bound(edges_hz, peak) - edges_hz.begin() - 1], -3) << peak;
  }
}

}  // namespace
}  // namespace twiddle::test
