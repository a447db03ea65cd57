#include "repair/hum.h"

#include <gtest/gtest.h>

#include "support/signals.h"

namespace twiddle::test {
namespace {

constexpr double kHumTestRateHz = 16000;

/// Half a second of loud noise and a gliding tone, then a fifth of a second of pause, over faint hiss.
std::vector<float> talk(double seconds) {
  const auto count = static_cast<size_t>(seconds * kHumTestRateHz);
  std::vector<float> sound = white_noise(count, 1, 0.05F);
  for (size_t n = 0; n < count; ++n) {
    const double time = std::fmod(n / kHumTestRateHz, 0.7);
    sound[n] = time < 0.5 ? sound[n] + 0.1 * std::sin(kTurn * (110 + 40 * time) * time) : 0;
  }
  return mixed(sound, white_noise(count, 2, 1e-4F));
}

std::optional<Hum> hum_of(const std::vector<float>& sound) {
  HumFinder finder({kHumTestRateHz, 1}, sound.size() / kHumTestRateHz);
  finder.push(sound);
  return finder.finish();
}

/// Of the analogue notches.
double notched_db(const std::vector<Band>& bands, double hz) {
  double gain_db = 0;
  for (const Band& band : bands) {
    const double detuning = band.q * (hz / band.frequency_hz - band.frequency_hz / hz);
    gain_db += decibels(detuning / std::hypot(detuning, 1));
  }
  return gain_db;
}

TEST(Hum, OnlyTheHarmonicsThatAreThereAreCutByThirtyDecibels) {
  for (const double mains_hz : {49.93, 60.08}) {
    const std::vector<int> numbers{1, 2, 3, 5, 7, 9};
    std::vector<float> sound = talk(10);
    for (const int number : numbers)
      sound = mixed(sound, sine(number * mains_hz, -44 - number, 10, kHumTestRateHz));
    const Hum hum = hum_of(sound).value();
    EXPECT_NEAR(hum.mains_hz, mains_hz, 0.01);
    EXPECT_EQ(hum.bands.size(), numbers.size());
    for (const int number : numbers) EXPECT_LT(notched_db(hum.bands, number * mains_hz), -30) << number;
    EXPECT_GT(notched_db(hum.bands, 2.5 * mains_hz), -0.3);
  }
}

TEST(Hum, ASecondOfItIsEnough) {
  const std::vector<float> sound =
      mixed(sine(50.02, -40, 1, kHumTestRateHz), sine(150.06, -46, 1, kHumTestRateHz));
  EXPECT_NEAR(hum_of(mixed(sound, white_noise(16000, 2, 1e-4F))).value().mains_hz, 50.02, 0.03);
}

TEST(Hum, SpeechSilenceAndAHeldNoteHaveNone) {
  EXPECT_FALSE(hum_of(talk(8)));
  EXPECT_FALSE(hum_of(std::vector<float>(64000)));
  for (const double note_hz : {49.0, 61.74, 98.0, 246.94, 349.23}) {
    std::vector<float> note = white_noise(64000, 3, 1e-4F);
    for (int partial = 1; partial <= 6; ++partial)
      note = mixed(note, sine(partial * note_hz, -20, 4, kHumTestRateHz));
    EXPECT_FALSE(hum_of(note)) << note_hz;
  }
}

}  // namespace
}  // namespace twiddle::test
