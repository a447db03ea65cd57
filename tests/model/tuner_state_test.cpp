#include "model/tuner_state.h"

#include <gtest/gtest.h>

#include "tuner/made_notes.h"

namespace twiddle::test {
namespace {

TEST(TunerState, MarksAStringThatStaysInTuneAndDriftsTheStrobeByTheBeat) {
  const TunePreferences guitar{.instrument = "guitar"};
  TunerState tuner;
  const std::vector<PitchReading> flat = track(sine(109, -12, 1.5));
  tuner.update(std::span(flat).first(50), guitar);
  const double turns_before = tuner.strobe_turns;
  tuner.update(std::span(flat).subspan(50), guitar);
  EXPECT_NEAR(tuner.strobe_turns - turns_before, -1, 0.01);
  EXPECT_NEAR(tuner.cents(), -15.81, 0.01);
  EXPECT_TRUE(tuner.done_strings.empty());
  tuner.update(track(sine(110, -12, 1.5)), guitar);
  EXPECT_EQ(tuner.done_strings, std::set<size_t>{1});
}

TEST(TunerState, UnderVibratoTheNameAndTheNeedleStayAndTheSwingIsMeasured) {
  for (const auto& [note, width_cents] : {std::pair(69, 100), {81, 30}, {50, 60}, {60, 12}, {40, 25}}) {
    SCOPED_TRACE(note);
    const auto readings =
        track(Note{.hz = hz_of(note + 0.08), .vibrato_cents = 1.0 * width_cents, .seconds = 1.5}.samples());
    TunerState tuner;
    for (const PitchReading& reading : readings) {
      tuner.update({&reading, 1}, {});
      if (reading.time_seconds < 1) continue;
      ASSERT_EQ(tuner.target().value().note, note);
      ASSERT_NEAR(tuner.cents(), 8, 2);
      ASSERT_NEAR(tuner.vibrato.value().rate_hz, 5.5, 0.1);
      ASSERT_NEAR(tuner.vibrato.value().width_cents, width_cents, 0.02 * width_cents);
    }
  }
}

TEST(TunerState, NeitherAStillNoteNorAScaleIsAVibratoAndTheTraceNamesEachNote) {
  const std::vector<double> notes{60, 62.2, 64, 64.85, 67};
  std::vector<float> phrase;
  for (const double note : notes)
    phrase = joined(phrase, Note{.hz = hz_of(note), .seconds = note == 67 ? 1 : 0.25}.samples());
  TunerState tuner;
  for (const PitchReading& reading : track(phrase)) {
    tuner.update({&reading, 1}, {});
    ASSERT_FALSE(tuner.vibrato) << reading.time_seconds;
  }
  tuner.set_frozen(true);
  tuner.update(track(sine(1000, -12, 0.3)), {});
  const auto shown = tuner.shown_trace().notes_between(0, 9, tuner.tuning);
  ASSERT_EQ(shown.size(), notes.size());
  for (size_t i = 0; i < notes.size(); ++i) {
    EXPECT_EQ(shown[i].target.note, std::lround(notes[i]));
    EXPECT_NEAR(1200 * std::log2(shown[i].typical.centre_hz / hz_of(notes[i])), 0, 1);
  }
}

TEST(TunerState, ASlackStringGetsItsTrueNoteAndTheWayToTurn) {
  TunerState tuner;
  tuner.update(track(Note{.hz = hz_of(33)}.samples()), {.instrument = "guitar"});
  EXPECT_EQ(tuner.far_note().value().note, 33);
  EXPECT_EQ(tuner.target().value().note, 40);
  EXPECT_NEAR(tuner.cents(), -700, 0.1);
}

}  // namespace
}  // namespace twiddle::test
