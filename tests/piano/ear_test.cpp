#include <gtest/gtest.h>

#include "piano/piano_ear.h"
#include "support/piano_notes.h"

namespace twiddle::test {
namespace {

PianoAim aim_at_key(int note, bool is_locked = false) {
  Piano piano;
  for (int key = 21; key <= 96; key += 3) piano.keys[key].inharmonicity = made_inharmonicity(key);
  return {.curve = curve_of(piano), .note = note, .is_locked = is_locked};
}

std::vector<PianoReading> heard_by_ear(const PianoAim& aim, const std::vector<float>& sound) {
  PianoEar ear({kPianoRateHz, 1}, 0);
  ear.aim(aim);
  std::vector<PianoReading> readings;
  ear.push(sound, [&](const PianoReading& reading) {
    if (reading.first_partial_hz) readings.push_back(reading);
  });
  return readings;
}

double cents_off(const PianoReading& reading, double hz) {
  return 1200 * std::log2(*reading.first_partial_hz / hz);
}

TEST(PianoEar, FollowsTheTechniciansPartialToAThirdOfACent) {
  for (const auto& [note, partial] :
       std::map<int, int>{{21, 6}, {45, 6}, {48, 4}, {69, 4}, {81, 2}, {90, 1}}) {
    SCOPED_TRACE(note);
    const std::vector<PianoReading> readings = heard_by_ear(aim_at_key(note), struck_key(note, -7));
    ASSERT_GT(readings.size(), 25U);
    for (const PianoReading& reading : readings) {
      EXPECT_EQ(reading.partial, partial);
      EXPECT_NEAR(cents_off(reading, equal_note_hz(note)), -7, 0.33);
    }
  }
}

TEST(PianoEar, ReadsAShortNoisyC8AndStopsBeforeItGoesWrong) {
  const std::vector<PianoReading> readings =
      heard_by_ear(aim_at_key(108), mixed(struck_key(108, 30), white_noise(kPianoRateHz, 2, 0.002F)));
  ASSERT_GE(readings.size(), 8U);
  for (const PianoReading& reading : readings) EXPECT_NEAR(cents_off(reading, equal_note_hz(108)), 30, 1);
}

TEST(PianoEar, StepsToANeighbourButNoFurther) {
  for (const int neighbour : {59, 61}) {
    const std::vector<PianoReading> readings =
        heard_by_ear(aim_at_key(60), joined(struck_key(60), struck_key(neighbour)));
    ASSERT_FALSE(readings.empty());
    EXPECT_EQ(readings.front().note, 60);
    EXPECT_EQ(readings.back().note, neighbour);
  }
  for (const int far : {48, 62, 67, 72})
    EXPECT_TRUE(heard_by_ear(aim_at_key(60), struck_key(far)).empty()) << far;
}

TEST(PianoEar, ALockedKeyIsReadThoughASemitoneFlat) {
  const std::vector<PianoReading> readings = heard_by_ear(aim_at_key(60, true), struck_key(60, -90));
  ASSERT_FALSE(readings.empty());
  EXPECT_EQ(readings.back().note, 60);
  EXPECT_NEAR(cents_off(readings.back(), equal_note_hz(60)), -90, 0.33);
}

TEST(PianoEar, AnOverpulledStringIsNotTakenForTheFlatKeyAbove) {
  PianoAim aim = aim_at_key(60);
  aim.expected_cents = -75;
  const std::vector<PianoReading> readings =
      heard_by_ear(aim, joined(struck_key(60, 12), struck_key(60, 28)));
  ASSERT_FALSE(readings.empty());
  EXPECT_EQ(readings.back().note, 60);
  EXPECT_NEAR(cents_off(readings.back(), equal_note_hz(60)), 28, 0.33);

  aim.expected_cents = -40;
  EXPECT_EQ(heard_by_ear(aim, joined(struck_key(60, 10), struck_key(61, -40))).back().note, 61);
}

TEST(PianoEar, AKeyThatRingsOnIsNotReadAsTheOneChosenNext) {
  PianoAim aim = aim_at_key(48);
  aim.expected_cents = -100;
  PianoEar ear({kPianoRateHz, 1}, 0);
  ear.aim(aim);
  const std::vector<float> sound = joined(struck_key(48, 25), struck_key(49, -100));
  constexpr size_t kChoiceFrame = kPianoRateHz * 3 / 4;
  ear.push(std::span(sound).first(kChoiceFrame), [](const PianoReading&) {});
  aim.note = 49;
  ++aim.choice_number;
  ear.aim(aim);
  std::vector<double> cents;
  ear.push(std::span(sound).subspan(kChoiceFrame), [&](const PianoReading& reading) {
    if (reading.first_partial_hz) cents.push_back(cents_off(reading, equal_note_hz(49)));
  });
  ASSERT_FALSE(cents.empty());
  EXPECT_NEAR(std::ranges::min(cents), -100, 1);
  EXPECT_NEAR(std::ranges::max(cents), -100, 1);
}

TEST(PianoEar, ABeatingUnisonIsReadNearItsTwoStrings) {
  for (const int note : {45, 60}) {
    std::vector<float> second = struck_key(note, -8);
    for (float& sample : second) sample *= 0.8F;
    const std::vector<PianoReading> readings =
        heard_by_ear(aim_at_key(note), mixed(struck_key(note), second));
    ASSERT_GT(readings.size(), 15U);
    for (const PianoReading& reading : readings)
      EXPECT_NEAR(cents_off(reading, equal_note_hz(note)), -4, 4.5);
  }
}

TEST(PianoEar, NoiseAndHumGiveNoReading) {
  EXPECT_TRUE(heard_by_ear(aim_at_key(60), white_noise(2 * kPianoRateHz, 4)).empty());
  std::vector<float> hum = white_noise(2 * kPianoRateHz, 5, 1e-4F);
  for (int number = 1; number <= 12; ++number)
    hum = mixed(hum, sine(60 * number, -30 - number, 2, kPianoRateHz));
  EXPECT_TRUE(heard_by_ear(aim_at_key(35), hum).empty());
}

}  // namespace
}  // namespace twiddle::test
