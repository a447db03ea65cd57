#include <gtest/gtest.h>

#include "tuner/made_notes.h"

namespace twiddle::test {
namespace {

TEST(Pitch, SinesReadToAHundredthOfACentAtAnyRate) {
  for (const auto& [hz, rate_hz] :
       {std::pair(27.5, 44100), {61.3, 8000}, {440.7, 22050}, {1234.5, 192000}, {4186.0, 48000}}) {
    EXPECT_LT(worst_cents(track(sine(hz, -12, 0.8, rate_hz), rate_hz), hz, 0.6), 0.01) << hz;
  }
}

TEST(Pitch, StiffStringsReadTheirFirstPartialAndInharmonicity) {
  for (const auto& [hz, stiffness] : {std::pair(29.1, 2e-4), {220.0, 3e-4}, {1046.5, 2.5e-3}}) {
    const std::vector<PitchReading> readings = track(Note{.hz = hz, .stiffness = stiffness}.samples());
    ASSERT_LT(worst_cents(readings, hz, 0.6), 0.1) << hz;
    EXPECT_NEAR(readings.back().pitch->inharmonicity.value_or(0), stiffness, 0.05 * stiffness);
  }
}

TEST(Pitch, WeakAndMissingPartialsDoNotChangeTheNote) {
  for (const std::vector<double>& partials : {std::vector{0.0, 1.0, 0.7, 0.5, 0.3},
                                              {0.02, 1, 0.2, 0.5, 0.1},
                                              {0, 0, 1, 1, 1, 0.5},
                                              {1, 0, 0.8, 0, 0.6, 0, 0.3}}) {
    EXPECT_LT(worst_cents(track(Note{41.2, partials, 1e-4}.samples()), 41.2, 0.5), 0.2)
        << partials[0] << " " << partials[1];
  }
}

TEST(Pitch, HighPartialsThatStrayTogetherDoNotOutvoteTheFirstTwo) {
  constexpr double kHz = 73.4;
  std::vector<float> sound = Note{kHz, {1, 0.9, 0.3, 0.1}}.samples();
  for (const int number : {9, 10, 11, 12})
    sound = mixed(sound, sine(kHz * number * std::exp2((12 + 0.1 * number * number) / 1200), -22, 0.9));
  EXPECT_LT(worst_cents(track(sound), kHz, 0.5), 0.2);
}

TEST(Pitch, FollowsVibratoWithoutLosingTheNote) {
  const double worst = worst_cents(track(Note{.hz = 660, .vibrato_cents = 50}.samples()), 660, 0.15);
  EXPECT_GT(worst, 35);
  EXPECT_LT(worst, 55);
}

TEST(Pitch, NoiseShowsNothingAndAFaintNoteSaysSo) {
  std::vector<float> rumble = white_noise(144000, 1, 0.01F);
  for (size_t n = 1; n < rumble.size(); ++n) rumble[n] += 0.995F * rumble[n - 1];
  for (const PitchReading& reading : track(joined(white_noise(96000, 2), rumble)))
    ASSERT_FALSE(reading.pitch) << reading.time_seconds;
  EXPECT_EQ(track(sine(440, -90, 1)).back().hindrance, Hindrance::kTooQuiet);
}

TEST(Pitch, AHundredPpmIsPoint17Cent) {
  EXPECT_NEAR(worst_cents(track(sine(440, -12, 0.5), 48000, 100), 440, 0.4), 0.173, 0.002);
}

}  // namespace
}  // namespace twiddle::test
