#include "model/window_run.h"
#include "support/piano_notes.h"

namespace twiddle::test {
namespace {

/// The parts that tune a piano, with the ear on the test's own thread.
struct PianoSitting {
  explicit PianoSitting(const std::string& folder) : shelf(folder, prompts, notices) {
    shelf.open_latest_once();
    tuning.update({});
  }

  void play(const std::vector<float>& sound) {
    constexpr size_t kBlockFrames = kPianoRateHz / 20;
    for (size_t at = 0; at + kBlockFrames <= sound.size(); at += kBlockFrames) {
      std::vector<PianoReading> readings;
      ear.aim(*tuning.aim());
      ear.push(std::span(sound).subspan(at, kBlockFrames),
               [&](const PianoReading& reading) { readings.push_back(reading); });
      tuning.update(readings);
    }
  }

  /// As if the ear had measured these keys.
  void tell_asked_keys(double cents) {
    for (const int note : PianoTuning::kAskedNotes) {
      const KeyMeasurement stroke{note, equal_note_hz(note + cents / 100), made_inharmonicity(note)};
      tuning.update(std::vector<PianoReading>{{.stroke = stroke}});
    }
  }

  double overpull_at(int note) {
    tuning.go_to(note);
    return 1200 * std::log2(tuning.target().frequency_hz / shelf.curve().target_hz(note));
  }

  Prompts prompts;
  Notices notices;
  PianoShelf shelf;
  PianoTuning tuning{shelf, prompts};
  PianoEar ear{{kPianoRateHz, 1}, 0};
};

TEST(PianoModel, TicksOffTheAskedKeysInAnyOrderAndThenTunes) {
  const Scratch files;
  PianoSitting sitting(files.path());
  for (const int note : {69, 21, 93, 45, 33, 81, 57}) {
    EXPECT_FALSE(sitting.tuning.is_tuning());
    sitting.play(joined(struck_key(note, -4), white_noise(kPianoRateHz / 5, 1, 3e-4F)));
    ASSERT_TRUE(sitting.tuning.has_heard(note)) << note;
    EXPECT_NEAR(*sitting.shelf.piano().key(note).cents, -4, 0.2);
  }
  ASSERT_TRUE(sitting.tuning.is_tuning());
  const PianoCurve curve = sitting.shelf.curve();
  EXPECT_NEAR(curve.inharmonicity(60) / made_inharmonicity(60), 1, 0.1);

  sitting.play(struck_key(70, 3));
  EXPECT_EQ(sitting.tuning.note(), 70);
  EXPECT_NEAR(sitting.shelf.piano().key(70).cents.value_or(0), 3, 0.5);
  sitting.play(joined(struck_key(58), white_noise(kPianoRateHz / 5, 1, 3e-4F)));
  EXPECT_EQ(sitting.tuning.note(), 70);
  EXPECT_EQ(sitting.tuning.struck_note(), 58);
  EXPECT_TRUE(sitting.shelf.curve() == curve);
}

TEST(PianoModel, AFlatPianoIsOfferedARaiseWhoseOverpullHasALimit) {
  for (const auto& [flat_cents, treble_cents, bass_cents] :
       {std::array{30.0, 8.1, 5.5}, {110.0, 25.0, 10.0}}) {
    const Scratch files;
    PianoSitting sitting(files.path());
    sitting.tell_asked_keys(-flat_cents);
    ASSERT_TRUE(sitting.tuning.is_tuning());
    EXPECT_NEAR(sitting.tuning.raise_on_offer_cents().value_or(0), flat_cents, 3);
    EXPECT_NEAR(sitting.overpull_at(69), 0, 1e-6);
    sitting.tuning.ask_to_raise();
    EXPECT_CONTAINS(sitting.prompts.question()->text, "strings can break");
    sitting.prompts.answer(0);
    EXPECT_NEAR(sitting.overpull_at(69), treble_cents, 0.5);
    EXPECT_NEAR(sitting.overpull_at(40), bass_cents, 1);
    sitting.tuning.end_raise();
    EXPECT_NEAR(sitting.overpull_at(69), 0, 1e-6);
  }
}

TEST(PianoModel, NextYearsTuningStartsFromTheNamedFile) {
  const Scratch files;
  PianoSitting first(files.path());
  first.tell_asked_keys(-2);
  first.shelf.rename("Flügel \"2\"");
  EXPECT_TRUE(first.shelf.save());
  EXPECT_CONTAINS(read_bytes(files.path("Flügel \"2\".toml")), "version = 1");

  PianoSitting next(files.path());
  EXPECT_EQ(next.shelf.name(), "Flügel \"2\"");
  EXPECT_TRUE(next.tuning.is_tuning());
  next.tuning.ask_to_start_afresh();
  next.prompts.answer(0);
  EXPECT_FALSE(next.tuning.has_heard(69));
  next.tell_asked_keys(-9);
  EXPECT_NEAR(*next.shelf.piano().key(69).cents, -9, 0.01);
  for (int note = 21; note <= 108; ++note)
    EXPECT_NEAR(next.shelf.curve().target_cents(note), first.shelf.curve().target_cents(note), 0.001);

  next.shelf.start_new();
  EXPECT_CONTAINS(error_from([&] { next.shelf.rename("Flügel \"2\""); }), "already");
}

TEST(PianoModel, TwoWindowsKeepEachOthersKeys) {
  const Scratch files;
  PianoSitting one(files.path());
  one.tell_asked_keys(0);
  one.shelf.save();
  PianoSitting other(files.path());
  one.shelf.change([](Piano& piano) { piano.keys[60].cents = 1.5; });
  other.shelf.change([](Piano& piano) { piano.keys[61].cents = -2.5; });
  one.shelf.save();
  other.shelf.save();
  const Piano stored = read_piano(one.shelf.path()).piano;
  EXPECT_EQ(stored.key(60).cents, 1.5);
  EXPECT_EQ(stored.key(61).cents, -2.5);
}

TEST(PianoModel, AKeyKeepsItsFrequencyWhenAnotherWindowChangesA4) {
  for (const bool a4_is_saved_first : {true, false}) {
    const Scratch files;
    PianoSitting one(files.path());
    one.tell_asked_keys(0);
    one.shelf.save();
    PianoSitting other(files.path());
    one.tuning.set_a4_hz(441);
    one.tuning.set_a4_hz(442);
    other.shelf.change([](Piano& piano) { piano.keys[57].cents = piano.keys[61].cents = -2.5; });
    if (a4_is_saved_first) one.shelf.save();
    other.shelf.save();
    one.shelf.save();
    const Piano stored = read_piano(one.shelf.path()).piano;
    EXPECT_EQ(stored.a4_hz, 442);
    for (const auto& [note, cents] : std::map<int, double>{{57, -2.5}, {61, -2.5}, {69, 0}})
      EXPECT_NEAR(stored.key(note).cents.value_or(0), cents - 1200 * std::log2(442.0 / 440), 0.001) << note;
  }
}

TEST(PianoModel, AFileThatTurnsDamagedOrNewerIsKept) {
  const Scratch files;
  PianoSitting sitting(files.path());
  sitting.tell_asked_keys(0);
  sitting.shelf.save();
  files.text("My piano.toml", "version = [");
  sitting.tuning.set_a4_hz(441);
  EXPECT_TRUE(sitting.shelf.save());
  EXPECT_EQ(read_bytes(files.path("My piano.toml.damaged")), "version = [");
  EXPECT_EQ(read_piano(sitting.shelf.path()).piano.keys.size(), 7U);

  files.text("My piano.toml", "version = 2");
  sitting.tuning.set_a4_hz(442);
  EXPECT_FALSE(sitting.shelf.save());
  EXPECT_EQ(read_bytes(files.path("My piano.toml")), "version = 2");
}

TEST(PianoModel, APianoThatCannotBeSavedIsNotDroppedUnasked) {
  const Scratch files;
  PianoSitting sitting(files.text("a file", "") + "/pianos");
  sitting.tell_asked_keys(0);
  sitting.shelf.start_new();
  EXPECT_CONTAINS(sitting.notices.current().at(0).text, "not saved");
  EXPECT_TRUE(sitting.tuning.has_heard(69));
  sitting.prompts.answer(0);
  sitting.prompts.choose_file(files.path("copy.toml"));
  EXPECT_EQ(read_piano(files.path("copy.toml")).piano.keys.size(), 7U);
}

TEST(PianoModel, TheWindowOpensAPianosFileAndSavesAsTheWorkGoesOn) {
  const Scratch files;
  PianoSitting elsewhere(files.path("elsewhere"));
  elsewhere.tell_asked_keys(0);
  elsewhere.shelf.save();

  WindowRun window(files);
  window.send(&FileOpener::open, elsewhere.shelf.path());
  EXPECT_TRUE(window.part<PianoTuning>().is_tuning());
  window.send(&PianoTuning::set_a4_hz, 442.0);
  ASSERT_TRUE(
      window.await([&] { return read_piano(files.path("pianos/My piano.toml")).curve.a4_hz == 442; }));
  EXPECT_NEAR(*window.part<PianoShelf>().piano().key(69).cents, 1200 * std::log2(440.0 / 442), 0.01);
  EXPECT_EQ(read_piano(elsewhere.shelf.path()).curve.a4_hz, 440);
}

}  // namespace
}  // namespace twiddle::test
