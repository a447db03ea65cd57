#include "measure/decay.h"

#include "measure/made_takes.h"
#include "measure/waterfall.h"

namespace twiddle::test {
namespace {

constexpr double kDecayRateHz = 24000;

/// A tone in each octave, so that no chance is in its decay.
std::vector<float> ringing_octaves(double decay_seconds, double length_seconds) {
  std::vector<float> taps(std::lround(length_seconds * kDecayRateHz));
  for (size_t n = 0; n < taps.size(); ++n) {
    const double seconds = n / kDecayRateHz;
    for (int octave = 0; octave < 8; ++octave)
      taps[n] += 0.1 * std::sin(kTurn * std::ldexp(62.5, octave) * seconds) *
                 std::pow(1e-3, seconds / decay_seconds);
  }
  return taps;
}

TEST(Decay, TimesAndClarityFollowAnExponential) {
  const auto bands =
      decay_by_octave(joined(std::vector<float>(5000), ringing_octaves(0.8, 1.5)), kDecayRateHz);
  ASSERT_EQ(bands.size(), 8U);
  EXPECT_EQ(bands.front().frequency_hz, 63);
  for (const BandDecay& band : bands) {
    SCOPED_TRACE(band.frequency_hz);
    EXPECT_NEAR(or_nan(band.edt_seconds), 0.8, 0.02);
    EXPECT_NEAR(or_nan(band.t20_seconds), 0.8, 0.005);
    EXPECT_NEAR(or_nan(band.t30_seconds), 0.8, 0.005);
    EXPECT_NEAR(or_nan(band.c50_db), 10 * std::log10(std::pow(1e6, 0.05 / 0.8) - 1),
                band.frequency_hz < 200 ? 0.6 : 0.2);
  }
}

TEST(Decay, NoiseDoesNotLengthenItAndHidesWhatItCovers) {
  // White noise lies 57 dB under the tone at 125 Hz, and 39 dB under that at 8 kHz.
  const std::vector<float> taps = ringing_octaves(0.8, 4);
  const auto bands = decay_by_octave(mixed(white_noise(taps.size(), 1, 0.00115F), taps), kDecayRateHz);
  EXPECT_NEAR(or_nan(bands[1].t30_seconds), 0.8, 0.015);
  EXPECT_NEAR(or_nan(bands[4].t30_seconds), 0.8, 0.015);
  EXPECT_NEAR(or_nan(bands[7].t20_seconds), 0.8, 0.015);
  EXPECT_FALSE(bands[7].t30_seconds);
}

TEST(Decay, AHallWithALongFloorOfNoiseKeepsItsTime) {
  // The floor lies 48 dB under the start for 5 s, which plain backward integration reads as a longer decay.
  constexpr double kHallSeconds = 6;
  std::vector<float> taps = white_noise(static_cast<size_t>(10 * kDecayRateHz), 1, 0.5F);
  for (size_t n = 0; n < taps.size(); ++n)
    taps[n] *= static_cast<float>(std::pow(10, -3 * (n / kDecayRateHz) / kHallSeconds));
  const auto bands = decay_by_octave(mixed(white_noise(taps.size(), 2, 0.002F), taps), kDecayRateHz);
  for (size_t i = 1; i < 6; ++i)
    EXPECT_NEAR(or_nan(bands[i].t30_seconds), kHallSeconds, 0.05 * kHallSeconds) << bands[i].frequency_hz;
}

TEST(Decay, NothingIsMadeUpWhereNothingRings) {
  std::vector<float> click = white_noise(24000, 1, 1e-7F);
  click[100] = 1;
  for (const std::vector<float>& taps :
       {click, white_noise(24000, 2), std::vector<float>(99), std::vector<float>()}) {
    for (const BandDecay& band : decay_by_octave(taps, kDecayRateHz))
      EXPECT_FALSE(band.edt_seconds || band.t20_seconds || band.t30_seconds || band.c50_db)
          << band.frequency_hz;
  }
  EXPECT_FALSE(decay_by_octave(ringing_octaves(0.8, 1.5), 16000).back().t20_seconds);
}

TEST(Waterfall, AResonanceFallsAtItsOwnRate) {
  const Waterfall waterfall = waterfall_of(ringing_octaves(0.8, 1.5), kDecayRateHz);
  const size_t at =
      std::ranges::lower_bound(waterfall.frequencies_hz, 990.0) - waterfall.frequencies_hz.begin();
  const double fall_db = waterfall.slices_db.at(5).at(at) - waterfall.slices_db.at(25).at(at);
  EXPECT_NEAR(fall_db, 60 * 20 * waterfall.step_seconds / 0.8, 0.1);
  EXPECT_LT(waterfall.slices_db[5][at + 12], waterfall.slices_db[5][at] - 40);
  EXPECT_LT(waterfall.frequencies_hz.back(), kDecayRateHz / 2);
  float highest_db = -100;
  for (const std::vector<float>& slice : waterfall.slices_db)
    highest_db = std::max(highest_db, std::ranges::max(slice));
  EXPECT_EQ(highest_db, 0);
}

}  // namespace
}  // namespace twiddle::test
