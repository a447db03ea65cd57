#include "piano/key_measure.h"

#include <gtest/gtest.h>

#include "support/piano_notes.h"
#include "support/scratch.h"

namespace twiddle::test {
namespace {

std::string why_no_key(const std::vector<float>& sound) {
  return error_from([&] { measure_key(sound, kPianoRateHz); });
}

TEST(KeyMeasure, TellsTheKeyItsPitchAndItsStiffness) {
  for (const int note : {21, 26, 38, 51, 69, 80, 91}) {
    SCOPED_TRACE(note);
    const KeyMeasurement key = measure_key(struck_key(note, -12), kPianoRateHz);
    EXPECT_EQ(key.note, note);
    EXPECT_NEAR(1200 * std::log2(key.first_partial_hz / equal_note_hz(note)), -12, 0.1);
    EXPECT_NEAR(key.inharmonicity.value_or(0) / made_inharmonicity(note), 1, 0.01);
  }
}

TEST(KeyMeasure, AShortNoisyC8IsKnownThoughStretchedPastAQuarterTone) {
  const std::vector<float> sound = mixed(struck_key(108, 60), white_noise(kPianoRateHz, 2, 0.01F));
  const KeyMeasurement key = measure_key(sound, kPianoRateHz);
  EXPECT_EQ(key.note, 108);
  EXPECT_NEAR(1200 * std::log2(key.first_partial_hz / equal_note_hz(108)), 60, 0.5);
  EXPECT_FALSE(key.inharmonicity);
}

TEST(KeyMeasure, AToneHasNoStiffness) {
  const KeyMeasurement key = measure_key(sine(415, -12, 1, kPianoRateHz), kPianoRateHz, 415);
  EXPECT_EQ(key.note, 69);
  EXPECT_FALSE(key.inharmonicity);
}

TEST(KeyMeasure, SilenceAndNoiseAreNoNote) {
  EXPECT_CONTAINS(why_no_key({}), "no note");
  EXPECT_CONTAINS(why_no_key(std::vector<float>(kPianoRateHz)), "no note");
  EXPECT_CONTAINS(why_no_key(white_noise(kPianoRateHz, 3)), "no note");
}

TEST(KeyMeasure, ChordsAreRefused) {
  EXPECT_CONTAINS(why_no_key(mixed(mixed(struck_key(60), struck_key(64)), struck_key(67))), "chord");
  for (const int upper : {49, 52, 53, 55})
    EXPECT_CONTAINS(why_no_key(mixed(struck_key(48), struck_key(upper))), "chord") << upper;
}

TEST(KeyMeasure, HumMakesNoChord) {
  for (const double hum_hz : {50.0, 120.0})
    EXPECT_EQ(measure_key(mixed(struck_key(76), sine(hum_hz, -36, 2, kPianoRateHz)), kPianoRateHz).note, 76);
}

TEST(KeyMeasure, TheKeysOfAFlatPianoKeepTheirNames) {
  std::vector<KeyMeasurement> takes{
      {56, equal_note_hz(57 - 0.62)}, {60, equal_note_hz(60 - 0.45)}, {68, equal_note_hz(69 - 0.55)}};
  EXPECT_NEAR(name_keys_together(takes, 440), -54, 3);
  EXPECT_EQ(takes[0].note, 57);
  EXPECT_EQ(takes[1].note, 60);
  EXPECT_EQ(takes[2].note, 69);
}

TEST(KeyMeasure, TakesOfOneKeyCountByTheirMedian) {
  const std::vector<KeyMeasurement> takes{
      {69, equal_note_hz(69.01), 7e-4}, {69, equal_note_hz(69.3)}, {69, equal_note_hz(69.02), 8e-4}};
  const PianoKey key = keys_from(takes, 440).at(69);
  EXPECT_NEAR(key.cents.value_or(0), 2, 1e-6);
  EXPECT_NEAR(key.inharmonicity.value_or(0), 7.5e-4, 1e-9);
}

}  // namespace
}  // namespace twiddle::test
