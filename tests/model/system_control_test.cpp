#include "model/window_run.h"
#include "support/fake_insert.h"
#include "support/process.h"

namespace twiddle::test {
namespace {

class WindowAndService : public testing::Test {
protected:
  static constexpr double kToleranceDb = 0.02;

  WindowRun& open_window() {
    window_.reset();
    window_.emplace(files_, service_.client_options());
    window_->start_in(View::kEqualize);
    return *window_;
  }

  WindowRun& switch_on_with_a_cut() {
    WindowRun& window = open_window();
    window.add_band(1000, -6);
    window.send(&SystemControl::set_on, true);
    EXPECT_TRUE(window.await([&] { return window.part<SystemControl>().edits_output(); }));
    return window;
  }

  bool comes_to_play(double gain_db) {
    return window_->await([&] { return std::abs(service_.system.gain_db() - gain_db) < kToleranceDb; });
  }

  void play_on(const std::string& key) {
    service_.system.play_on(fake_output(key, key));
    ASSERT_TRUE(window_->await([&] { return window_->part<SystemControl>().status()->output_key() == key; }));
  }

  FakeService service_;
  Scratch files_;
  std::optional<WindowRun> window_;
};

TEST_F(WindowAndService, EditsBypassAndUndoAreHeardAndOutliveTheWindow) {
  WindowRun& window = switch_on_with_a_cut();
  EXPECT_TRUE(comes_to_play(-6));
  window.add_band(1000, -4);
  EXPECT_TRUE(comes_to_play(-10));
  window.send(&EqEditor::set_bypassed, true);
  EXPECT_TRUE(window.await([&] { return window.part<SystemControl>().status()->bypassed; }));
  window.send(&EqEditor::set_bypassed, false);
  window.send(&EqEditor::undo);
  EXPECT_TRUE(comes_to_play(-6));
  window.quit();
  window_.reset();
  EXPECT_NEAR(service_.system.gain_db(), -6, kToleranceDb);
}

TEST_F(WindowAndService, TheEditorShowsEachOutputsCurveAndUndoDoesNotMixThem) {
  WindowRun& window = switch_on_with_a_cut();
  play_on("phones");
  window.add_band(50);
  play_on("speakers");
  EXPECT_EQ(window.frequencies_hz(0), Hz{1000});
  window.send(&EqEditor::undo);
  EXPECT_EQ(window.frequencies_hz(0), Hz{1000});
  play_on("phones");
  EXPECT_EQ(window.frequencies_hz(0), Hz{50});
}

TEST_F(WindowAndService, AAndBBelongToOneOutput) {
  WindowRun& window = switch_on_with_a_cut();
  window.send(&EqEditor::choose_side, 1);
  window.add_band(1000, -4);
  ASSERT_TRUE(comes_to_play(-10));
  play_on("phones");
  window.send(&EqEditor::choose_side, 0);
  EXPECT_EQ(window.frequencies_hz(0), Hz{});
  EXPECT_EQ(window.part<EqFiles>().spares().size(), 1U);
  play_on("speakers");
  EXPECT_TRUE(comes_to_play(-10));
}

TEST_F(WindowAndService, ADrawnCurveThatWasReplacedWhileTheWindowWasClosedIsKept) {
  switch_on_with_a_cut().quit();
  window_.reset();
  SystemClient other(service_.client_options());
  other.await_first_answer(5);
  other.set_curve("speakers", {.curve = {.preset_text = "Preamp: -20 dB\n"}});
  ASSERT_TRUE(eventually([&] { return service_.system.gain_db() < -19; }));
  WindowRun& window = open_window();
  ASSERT_TRUE(window.await([&] { return window.part<SystemControl>().edits_output(); }));
  EXPECT_EQ(window.part<EqFiles>().spares().size(), 1U);
}

TEST_F(WindowAndService, WhatAnotherClientDoesShows) {
  WindowRun& window = switch_on_with_a_cut();
  SystemClient other(service_.client_options());
  other.await_first_answer(5);
  other.set_curve("speakers", {.curve = {.preset_text = bell(300)}});
  other.set_bypassed(true);
  EXPECT_TRUE(window.await(
      [&] { return window.frequencies_hz(0) == Hz{300} && window.part<EqEditor>().is_bypassed(); }));
  other.turn_off();
  EXPECT_TRUE(window.await([&] { return !window.part<SystemControl>().is_on(); }));
  EXPECT_TRUE(window.await([&] { return window.part<SoundControl>().route().source == Source::kInput; }));
}

TEST_F(WindowAndService, AnUnsavedCurveThatGivesWayToTheOutputsIsOfferedBack) {
  switch_on_with_a_cut();
  play_on("speakers");
  window_->add_band(1000, -4);
  ASSERT_TRUE(comes_to_play(-10));
  window_->send(&SystemControl::set_on, false);
  ASSERT_TRUE(window_->await([&] { return !window_->part<SystemControl>().is_on(); }));
  window_->add_band(70);
  window_->quit();
  service_.start();
  WindowRun& window = open_window();
  ASSERT_TRUE(window.await([&] { return window.frequencies_hz(0) == Hz{1000, 1000}; }));
  window.click_banner("Use mine instead");
  window.answer("Don't save");
  EXPECT_EQ(window.frequencies_hz(0), (Hz{1000, 1000, 70}));
}

TEST_F(WindowAndService, ACurveForAFileThatTheWindowPlaysLeavesTheOutputsAlone) {
  WindowRun& window = switch_on_with_a_cut();
  window.workspace.start(
      {.source = Source::kFile, .file = files_.sound("song.wav", {std::vector<float>(48000), 48000})});
  window.add_band(1000, -4);
  window.send(&SystemControl::set_excluded, std::string("Call"), true);
  ASSERT_TRUE(window.await([&] { return !service_.system.excluded().empty(); }));
  EXPECT_TRUE(comes_to_play(-6));
  EXPECT_FALSE(window.part<SystemControl>().edits_output());
  EXPECT_EQ(window.part<SystemControl>().programs().at(0).name, "Call");
}

}  // namespace
}  // namespace twiddle::test
