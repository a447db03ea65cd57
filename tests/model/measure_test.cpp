#include <fmt/core.h>

#include "model/window_run.h"
#include "support/fake_insert.h"
#include "support/signals.h"

namespace twiddle::test {
namespace {

/// A resonance, as a state-variable filter: 1 + gain × band-pass.
struct RoomMode {
  double hz = 0;
  double gain = 0;
  double band = 0;
  double low = 0;

  double pass(double value) {
    constexpr double kDamping = 0.25;
    const double k = std::tan(std::numbers::pi * hz / 48000);
    const double high = (value - (kDamping + k) * band - low) / (1 + k * (kDamping + k));
    const double new_band = k * high + band;
    low += 2 * k * new_band;
    band = k * high + new_band;
    return value + gain * kDamping * new_band;
  }
};

class MeasureModel : public testing::Test {
protected:
  WindowRun& open_window() {
    window_.reset();
    window_.emplace(files_, service_.client_options());
    window_->start_in(View::kMeasure);
    EXPECT_TRUE(
        window_->await([&] { return !window_->part<SoundControl>().devices(Direction::kOutput).empty(); }));
    return *window_;
  }

  /// Lets a tenth of a second pass in the room, and returns the speakers' peak.
  float let_room_sound() {
    float peak = 0;
    for (int call = 0; call < 10; ++call) {
      std::vector<float> played = window_->devices->pull_output(480);
      played.resize(960);
      std::vector<float> heard = white_noise(480, ++seed_, 1e-5F);
      for (size_t n = 0; n < heard.size(); ++n) {
        heard[n] += room_gain_ * (left_.pass(played[2 * n]) + right_.pass(played[2 * n + 1]));
        peak = std::max({peak, std::abs(played[2 * n]), std::abs(played[2 * n + 1])});
      }
      window_->devices->push_input(stereo(heard, heard));
    }
    return peak;
  }

  void run_to_its_end() {
    for (int tries = 0; tries < 6 && window_->part<MeasureRun>().is_running(); ++tries) {
      window_->await([&] {
        if (window_->part<SoundControl>().state().probe.stage != ProbeState::Stage::kIdle) let_room_sound();
        return !window_->part<MeasureRun>().is_running();
      });
    }
    ASSERT_FALSE(window_->part<MeasureRun>().is_running());
  }

  const CorrectionFit& settled_fit() {
    window_->workspace.update();
    EXPECT_TRUE(window_->await([&] { return !window_->part<CorrectionFit>().is_settling(); }));
    return window_->part<CorrectionFit>();
  }

  /// Flat but for a hill of 6 dB at 1 kHz.
  std::string curve_file(const std::string& name, double hill_db = 6) const {
    std::string text = "frequency,raw\n";
    for (int step = 0; step <= 240; ++step) {
      const double hz = 20 * std::pow(1000, step / 240.0);
      text +=
          fmt::format("{:.2f},{:.3f}\n", hz, 80 + hill_db * std::exp(-8 * std::pow(std::log2(hz / 1000), 2)));
    }
    return files_.text(name, text);
  }

  void use_correction() {
    window_->send(&CorrectionUse::use);
    ASSERT_TRUE(window_->await([&] { return !window_->part<CorrectionUse>().is_pending(); }));
  }

  FakeService service_;
  Scratch files_;
  std::optional<WindowRun> window_;
  RoomMode left_{.hz = 70, .gain = 2};
  RoomMode right_{.hz = 130, .gain = 1};
  double room_gain_ = 0.3;
  unsigned seed_ = 0;
};

TEST_F(MeasureModel, EachSpeakerGetsItsOwnCutAndAllComesBackAtTheNextStart) {
  WindowRun& window = open_window();
  window.send(&MeasureRun::measure_seat);
  run_to_its_end();
  EXPECT_EQ(window.banners(), "");
  CorrectionChoices choices{.house = {0, 0}};
  window.send(&Measurements::choose, choices);
  const std::vector<SpeakerFit> sides = settled_fit().speakers();
  ASSERT_EQ(sides.size(), 2U);
  EXPECT_NEAR(gain_db_at(sides[0].eq, 70), -decibels(3), 0.7);
  EXPECT_NEAR(gain_db_at(sides[1].eq, 130), -decibels(2), 0.7);
  EXPECT_NEAR(gain_db_at(sides[1].eq, 50), 0, 0.7);
  const Preset preset = settled_fit().preset();
  const std::vector<PlacedTake> takes = window.part<Measurements>().current().takes;
  window.quit();

  const Measurement& again = open_window().part<Measurements>().current();
  ASSERT_EQ(again.takes.size(), 2U);
  for (size_t i = 0; i < 2; ++i) {
    EXPECT_EQ(again.takes[i].speaker, i);
    EXPECT_TRUE(*again.takes[i].take == *takes[i].take);
  }
  EXPECT_EQ(settled_fit().preset(), preset);
}

TEST_F(MeasureModel, ASweepWithADropoutIsPlayedAgain) {
  WindowRun& window = open_window();
  window.send(&MeasureRun::measure_seat);
  ASSERT_TRUE(window.await([&] {
    let_room_sound();
    return window.part<MeasureRun>().activity() == "Measuring the right speaker" &&
           window.part<SoundControl>().state().probe.share_done > 0.4;
  }));
  window.devices->pull_output(1440);
  run_to_its_end();
  EXPECT_EQ(window.banners(), "");
  EXPECT_EQ(window.part<Measurements>().current().takes.size(), 2U);
}

TEST_F(MeasureModel, NoSweepPlaysIfTheHissWasNotHeard) {
  room_gain_ = 0;
  WindowRun& window = open_window();
  window.send(&MeasureRun::measure_seat);
  run_to_its_end();
  EXPECT_CONTAINS(level_advice(window.part<MeasureRun>().level().value()), "did not hear the hiss");
  EXPECT_TRUE(window.part<Measurements>().seats().empty());
}

TEST_F(MeasureModel, StoppingSilencesTheSweepAndKeepsTheFinishedSide) {
  WindowRun& window = open_window();
  window.send(&MeasureRun::measure_seat);
  ASSERT_TRUE(window.await([&] {
    return let_room_sound() > 0.05F && window.part<MeasureRun>().activity() == "Measuring the right speaker";
  }));
  window.send(&MeasureRun::stop);
  let_room_sound();
  EXPECT_EQ(let_room_sound(), 0);
  EXPECT_EQ(open_window().part<Measurements>().current().takes.size(), 1U);
}

TEST_F(MeasureModel, ADroppedCurveIsFittedAndBecomesTheOutputsPreset) {
  WindowRun& window = open_window();
  window.send(&FileOpener::open_all,
              std::vector<std::filesystem::path>{curve_file("phones.csv"), curve_file("My target.txt", 2)});
  EXPECT_EQ(window.part<Measurements>().current().choices.kind, FitKind::kHeadphones);
  const Fit fit = settled_fit().speakers().at(0).fit;
  use_correction();
  const SpeakerFit& side = settled_fit().speakers().at(0);
  EXPECT_NEAR(gain_db_at(side.eq, 1000) - gain_db_at(side.eq, 100), -4, 0.3);
  EXPECT_TRUE(window.await(
      [&] { return std::abs(service_.system.gain_db() - gain_db_at(side.eq, 1000) - fit.preamp_db) < 0.1; }));
  EXPECT_TRUE(window.part<CorrectionUse>().in_use());
  EXPECT_EQ(window.part<EqEditor>().bands(), fit.bands);

  window.send(&FileOpener::open, curve_file("other.txt"));
  EXPECT_EQ(window.part<Measurements>().current().choices.target_name, "My target");
  EXPECT_EQ(window.part<Measurements>().listed().size(), 2U);
}

TEST_F(MeasureModel, ADroppedCurveWithAnEchosRippleIsARooms) {
  std::string rows;
  for (int step = 0; step < 480; ++step) {
    const double hz = 20 * std::exp2(step / 48.0);
    const double power =
        1.49 + 1.4 * std::cos(2 * std::numbers::pi * hz * 0.017);  // 70% as loud, 17 ms later.
    rows += fmt::format("{} {}\n", hz, 75 + 10 * std::log10(power));
  }
  WindowRun& window = open_window();
  window.send(&FileOpener::open, std::filesystem::path(files_.text("sofa.txt", rows)));
  EXPECT_EQ(window.part<Measurements>().current().choices.kind, FitKind::kRoom);
}

TEST_F(MeasureModel, UsingACorrectionAsksBeforeItReplacesAnUnsavedCurve) {
  WindowRun& window = open_window();
  window.add_band(300);
  window.send(&SystemControl::set_on, true);
  ASSERT_TRUE(window.await([&] { return window.part<SystemControl>().edits_output(); }));
  window.send(&FileOpener::open, curve_file("phones.csv"));
  use_correction();
  EXPECT_EQ(window.prompt(), "Save your curve?");
  EXPECT_FALSE(window.part<CorrectionUse>().in_use());
}

TEST_F(MeasureModel, ASeatLeavesOnlyAfterAQuestion) {
  WindowRun& window = open_window();
  window.send(&FileOpener::open_all,
              std::vector<std::filesystem::path>{curve_file("L.txt"), curve_file("R.txt")});
  window.send(&Measurements::ask_to_drop_seat, 1);
  EXPECT_EQ(window.part<Measurements>().seats().size(), 2U);
  window.answer("Drop it");
  EXPECT_EQ(open_window().part<Measurements>().seats(), std::vector<size_t>{2});
  window_->send(&Measurements::ask_to_delete);
  window_->answer("Delete");
  EXPECT_TRUE(std::filesystem::is_empty(files_.path("measurements")));
}

TEST_F(MeasureModel, DroppingAStaleSeatSparesAnotherWindowsNewTake) {
  WindowRun& first = open_window();
  first.send(&FileOpener::open_all,
             std::vector<std::filesystem::path>{curve_file("L.txt"), curve_file("R.txt")});
  WindowRun second(files_);
  second.send(&Measurements::open_latest_once);
  second.send(&Measurements::ask_to_drop_seat, 2);
  second.answer("Drop it");
  second.send(&Measurements::add_file, curve_file("new.txt", 3));
  ASSERT_TRUE(second.await([&] { return !second.part<Measurements>().is_reading(); }));
  first.send(&Measurements::ask_to_drop_seat, 2);
  first.answer("Drop it");
  EXPECT_EQ(open_window().part<Measurements>().current().takes.back().name, "new");
}

TEST_F(MeasureModel, ACorrectionIsInUseOnlyWhileItIsHeard) {
  WindowRun& window = open_window();
  const auto is_in_use = [&] { return window.part<CorrectionUse>().in_use().has_value(); };
  window.send(&FileOpener::open, files_.text("target.txt", "20 3\n20000 0\n"));
  window.send(&FileOpener::open, curve_file("phones.csv"));
  CorrectionChoices choices = window.part<Measurements>().current().choices;
  EXPECT_EQ(choices.target_name, "target");
  use_correction();
  ASSERT_TRUE(window.await(is_in_use));
  window.add_band(300);
  EXPECT_TRUE(is_in_use());
  window.send(&EqEditor::set_bypassed, true);
  EXPECT_FALSE(is_in_use());

  choices.house.bass_db = 4;
  window.send(&Measurements::choose, choices);
  use_correction();
  window.send(&Prompts::answer, std::nullopt);
  EXPECT_FALSE(is_in_use());
  use_correction();
  window.answer("Don't save");
  EXPECT_TRUE(window.await(is_in_use));
  window.send(&SystemControl::set_on, false);
  EXPECT_TRUE(window.await([&] { return !is_in_use(); }));
}

TEST_F(MeasureModel, ACheckThatIsNotTheComputersOwnSoundStillTellsTheTruth) {
  WindowRun& window = open_window();
  window.send(&MeasureRun::measure_seat);
  window.send(&FileOpener::open, curve_file("phones.csv"));
  EXPECT_CONTAINS(window.banners(), "A sweep is playing");
  run_to_its_end();
  service_.system.play_on(fake_output("phones", "Headphones"));
  use_correction();
  window.answer("Use it there");
  ASSERT_TRUE(window.await([&] { return window.part<CorrectionUse>().in_use().has_value(); }));
  std::swap(left_, right_);  // Now it suits neither speaker.
  window.send(&MeasureRun::check, *window.part<CorrectionUse>().in_use());
  run_to_its_end();
  const CheckVerdict verdict = window.part<CorrectionUse>().verdict().value();
  EXPECT_EQ(verdict.speakers.size(), 2U);
  EXPECT_GT(verdict.after_db, 1);
  EXPECT_LT(gain_db_at(verdict.speakers[0].after, 70), gain_db_at(verdict.speakers[0].before, 70) - 3);
}

TEST_F(MeasureModel, ATakeThatCannotBeSavedHoldsUpQuitting) {
  files_.text("measurements", "a file in the folder's place");
  WindowRun& window = open_window();
  window.send(&FileOpener::open, curve_file("phones.csv"));
  EXPECT_CONTAINS(window.banners(), "The measurement is not saved");
  window.workspace.quit();
  EXPECT_EQ(window.prompt(), "Lose this measurement?");
  EXPECT_FALSE(window.workspace.has_quit());
}

TEST_F(MeasureModel, ADamagedTakeIsNamedAndKeptAndALaterVersionIsLeftAlone) {
  open_window().send(&FileOpener::open_all,
                     std::vector<std::filesystem::path>{curve_file("L.txt"), curve_file("R.txt")});
  const std::filesystem::path folder = window_->part<Measurements>().folder();
  write_whole_file(folder / "take-1.toml", "version = 1\n[rows", IfExists::kReplace);
  EXPECT_CONTAINS(open_window().banners(), "take-1.toml is left out");
  EXPECT_EQ(window_->part<Measurements>().seats().size(), 1U);
  EXPECT_EQ(read_bytes(folder / "take-1.toml"), "version = 1\n[rows");

  write_whole_file(folder / "measurement.toml", "version = 2\n", IfExists::kReplace);
  EXPECT_CONTAINS(open_window().banners(), "later version");
  window_->quit();
  EXPECT_EQ(read_bytes(folder / "measurement.toml"), "version = 2\n");
}

TEST_F(MeasureModel, ACurveOfTwoPointsIsRefusedByName) {
  WindowRun& window = open_window();
  window.send(&Measurements::add_file, files_.text("two.txt", "20 0\n20000 0\n"));
  EXPECT_TRUE(window.await([&] { return !window.part<Measurements>().is_reading(); }));
  EXPECT_CONTAINS(window.banners(), "two.txt");
  EXPECT_TRUE(window.part<Measurements>().seats().empty());
}

}  // namespace
}  // namespace twiddle::test
