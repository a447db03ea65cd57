#include <gtest/gtest.h>

#include "piano/piano.h"
#include "store/piano_file.h"
#include "support/piano_notes.h"
#include "support/scratch.h"

namespace twiddle::test {
namespace {

Piano piano_with(const std::vector<int>& notes = {21, 33, 45, 57, 69, 81}) {
  Piano piano;
  for (const int note : notes) piano.keys[note] = {made_inharmonicity(note), -3.25};
  return piano;
}

double octave_width_cents(const PianoCurve& curve, int lower, int upper_partial) {
  return curve.target_cents(lower + 12) + sharpness_cents(upper_partial, made_inharmonicity(lower + 12)) -
         curve.target_cents(lower) - sharpness_cents(2 * upper_partial, made_inharmonicity(lower));
}

TEST(PianoCurve, SixKeysGivePureOctavesOnASmoothCurve) {
  const PianoCurve curve = curve_of(piano_with());
  EXPECT_EQ(curve.target_hz(69), 440);
  for (int note = 21; note <= 41; ++note) EXPECT_NEAR(octave_width_cents(curve, note, 3), 0, 0.5) << note;
  for (int note = 50; note <= 63; ++note) EXPECT_NEAR(octave_width_cents(curve, note, 2), 0, 0.5) << note;
  for (int note = 79; note <= 96; ++note) EXPECT_NEAR(octave_width_cents(curve, note, 1), 0, 1) << note;
  for (int note = 22; note < 108; ++note)
    EXPECT_NEAR(curve.target_cents(note - 1) + curve.target_cents(note + 1), 2 * curve.target_cents(note),
                0.4);
}

TEST(PianoCurve, AStrayKeyIsNamedAndDoesNotLead) {
  const Piano sound = piano_with({21, 27, 33, 45, 57, 69, 81, 93});
  const PianoCurve wanted = curve_of(sound);
  EXPECT_TRUE(stray_keys(sound).empty());
  for (const auto& [stray, key] : sound.keys) {
    for (const double ratio : {0.33, 3.0}) {
      Piano piano = sound;
      piano.keys[stray].inharmonicity = ratio * made_inharmonicity(stray);
      EXPECT_EQ(stray_keys(piano), std::vector{stray}) << ratio;
      const PianoCurve curve = curve_of(piano);
      for (int note = 21; note <= 108; ++note)
        ASSERT_NEAR(curve.target_cents(note), wanted.target_cents(note), 1) << stray << " times " << ratio;
    }
  }
}

TEST(PianoCurve, StretchWidensEveryOctave) {
  Piano piano = piano_with();
  piano.stretch = -1;
  const PianoCurve narrow = curve_of(piano);
  piano.stretch = 1;
  const PianoCurve wide = curve_of(piano);
  for (int note = 21; note <= 96; ++note)
    EXPECT_GT(octave_width_cents(wide, note, 1), octave_width_cents(narrow, note, 1) + 0.5) << note;
}

TEST(PianoCurve, ATemperamentLiesOnTop) {
  Piano piano = piano_with();
  const PianoCurve equal = curve_of(piano);
  piano.temperament = scale_of(Temperament::kPythagorean);
  piano.root = 9;
  piano.a4_hz = 415;
  const PianoCurve tempered = curve_of(piano);
  EXPECT_EQ(tempered.target_hz(69), 415);
  for (int e = 28; e <= 108; e += 12)
    EXPECT_NEAR(tempered.target_cents(e) - equal.target_cents(e), 1.955, 0.001);
}

TEST(PianoCurve, NeedsTheBassTheTenorAndTheTreble) {
  EXPECT_TRUE(can_fit(piano_with({33, 45, 69})));
  EXPECT_EQ(unmeasured_ranges({}).size(), 3U);
  const std::vector<KeyRange> ranges = unmeasured_ranges(piano_with({45, 57, 69, 81}));
  ASSERT_EQ(ranges.size(), 1U);
  EXPECT_EQ(ranges[0].lowest, 21);
}

TEST(PianoFile, KeepsEverythingAndComputesNothingAnew) {
  StoredPiano stored{piano_with()};
  stored.piano.a4_hz = 442;
  stored.piano.stretch = 0.25;
  stored.piano.temperament = scale_of(Temperament::kVallotti);
  stored.piano.root = 2;
  stored.piano.keys[108].cents = 31;
  stored.curve = curve_of(stored.piano);
  stored.curve.targets_cents[5] = 7;
  EXPECT_TRUE(parse_piano(piano_text(stored)) == stored);
}

TEST(PianoFile, NamesWhatIsWrong) {
  const std::string whole = piano_text({piano_with(), curve_of(piano_with())});
  const auto error_with = [&](const std::string& old, const std::string& changed) {
    return error_from([&] { parse_piano(std::string(whole).replace(whole.find(old), old.size(), changed)); });
  };
  EXPECT_CONTAINS(error_with("version = 1", "version = 2"), "later version");
  EXPECT_CONTAINS(error_with("version = 1", ""), "no version");
  EXPECT_CONTAINS(error_with("version = 1", "version ="), "line ");
  EXPECT_CONTAINS(error_with("a4_hz", "a5_hz"), "a4_hz");
  EXPECT_CONTAINS(error_with("targets_cents = [", "targets_cents = [1,"), "targets_cents must be 88");
  EXPECT_CONTAINS(error_with("note = 33", "note = 21"), "note");
}

}  // namespace
}  // namespace twiddle::test
