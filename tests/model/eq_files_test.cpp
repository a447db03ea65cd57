#include "model/window_run.h"

namespace twiddle::test {
namespace {

namespace fs = std::filesystem;

TEST(EqFiles, TheOtherSideIsACopyThatAsksForItsOwnName) {
  const Scratch files;
  WindowRun run(files);
  run.add_band(100);
  run.save_as(files.path("mine.txt"));
  const std::string saved = read_bytes(files.path("mine.txt"));
  run.send(&EqEditor::choose_side, 1);
  run.add_band(200);
  run.send(&EqFiles::save);
  EXPECT_EQ(run.prompt(), "Save the preset");
  EXPECT_EQ(read_bytes(files.path("mine.txt")), saved);
  EXPECT_EQ(run.frequencies_hz(1), (Hz{100, 200}));
}

TEST(EqFiles, SavingKeepsIncludesAndComments) {
  const Scratch files;
  files.text("base.txt", bell(50));
  const std::string lines =
      "# My headphones\r\nInclude: base.txt\r\nfilter:  on pk fc 100 hz gain -3 db q 1  # boom\r\n";
  WindowRun run(files);
  run.send(&EqFiles::open_file, files.text("mine.txt", lines));
  run.add_band(200);
  run.send(&EqFiles::save);
  EXPECT_EQ(run.prompt(), "");
  EXPECT_TRUE(read_bytes(files.path("mine.txt")).starts_with(lines));
  EXPECT_CONTAINS(read_bytes(files.path("mine.txt")), "Fc 200 Hz");
  EXPECT_FALSE(run.document(0).is_unsaved());
}

TEST(EqFiles, NeverOverwritesWhatItDidNotRead) {
  for (const std::string& outside : {bell(100) + bell(300), bell(100) + "Filter: ON PK Fc nonsense\n"}) {
    const Scratch files;
    WindowRun run(files);
    run.send(&EqFiles::open_file, files.text("mine.txt", bell(100)));
    run.add_band(200);
    files.text("mine.txt", outside);
    run.send(&EqFiles::save);  // Before any watcher could tell.
    EXPECT_EQ(run.prompt(), "The file has changed");
    EXPECT_EQ(read_bytes(files.path("mine.txt")), outside);
    run.answer("Replace it");
    EXPECT_CONTAINS(read_bytes(files.path("mine.txt")), "Fc 200 Hz");
  }
}

TEST(EqFiles, ReplacingAfterAnIncludeChangedSavesTheCurveThatShows) {
  const Scratch files;
  files.text("base.txt", bell(50));
  WindowRun run(files);
  run.send(&EqFiles::open_file, files.text("mine.txt", "Include: base.txt\n"));
  run.add_band(200);
  files.text("base.txt", bell(60));
  run.send(&EqFiles::save);
  run.answer("Replace it");
  EXPECT_EQ(run.frequencies_hz(0), (Hz{50, 200}));
  EXPECT_CONTAINS(read_bytes(files.path("mine.txt")), "Fc 50 Hz");
  EXPECT_EQ(read_bytes(files.path("base.txt")), bell(60));
}

TEST(EqFiles, AHiddenSideFollowsItsFile) {
  const Scratch files;
  WindowRun run(files);
  run.send(&EqFiles::open_file, files.text("mine.txt", bell(100)));
  run.send(&EqEditor::choose_side, 1);
  files.text("mine.txt", bell(300));
  EXPECT_TRUE(run.await([&] { return run.frequencies_hz(0) == Hz{300}; }));
  EXPECT_EQ(run.frequencies_hz(1), Hz{100});
}

TEST(EqFiles, TakingTheFileActsOnItsOwnSideAndCanBeUndone) {
  const Scratch files;
  WindowRun run(files);
  run.send(&EqFiles::open_file, files.text("mine.txt", bell(100)));
  run.add_band(200);
  files.text("mine.txt", bell(300));
  run.look_at_files();
  run.send(&EqEditor::choose_side, 1);
  run.add_band(400);
  run.click_banner("Take the file's");
  EXPECT_EQ(run.frequencies_hz(0), Hz{300});
  EXPECT_EQ(run.frequencies_hz(1), (Hz{100, 200, 400}));
  EXPECT_EQ(run.banners(), "");

  run.send(&EqEditor::choose_side, 0);
  run.send(&EqEditor::undo);
  EXPECT_EQ(run.frequencies_hz(0), (Hz{100, 200}));
  EXPECT_CONTAINS(run.banners(), "differs from its file");
}

TEST(EqFiles, AFileChangedWhileClosedIsTakenUpOrSaidToDiffer) {
  for (const bool has_edits : {false, true}) {
    const Scratch files;
    {
      WindowRun run(files);
      run.send(&EqFiles::open_file, files.text("mine.txt", bell(100)));
      if (has_edits) run.add_band(200);
      run.quit();
    }
    files.text("mine.txt", bell(300));
    WindowRun run(files);
    EXPECT_EQ(run.frequencies_hz(0), has_edits ? (Hz{100, 200}) : Hz{300});
    EXPECT_EQ(run.document(0).is_unsaved(), has_edits);
    EXPECT_CONTAINS(run.banners(), has_edits ? "differs from its file" : "Undo brings the old curve back");
  }
}

TEST(EqFiles, LinesAreKeptEvenIfTheFileChangedWhileClosed) {
  const Scratch files;
  files.text("base.txt", bell(50));
  {
    WindowRun run(files);
    run.send(&EqFiles::open_file, files.text("mine.txt", "Include: base.txt\n"));
    run.add_band(200);
    run.quit();
  }
  files.text("mine.txt", "Include: base.txt\n# note\n");
  WindowRun run(files);
  run.save_as(files.path("other.txt"));
  EXPECT_TRUE(read_bytes(files.path("other.txt")).starts_with("Include: base.txt\n"));
  EXPECT_EQ(run.frequencies_hz(0), (Hz{50, 200}));
}

TEST(EqFiles, IncludesAndTheReadingOfShelvesOutlastARestart) {
  const Scratch files;
  files.text("base.txt", "Filter: ON LS Fc 105 Hz Gain 6 dB Q 0.7\n");
  {
    WindowRun run(files);
    run.send(&EqFiles::open,
             read_preset(files.text("mine.txt", "Include: base.txt\n"), {ShelfReading::kCentre}));
    run.quit();
  }
  WindowRun run(files);
  EXPECT_FALSE(run.document(0).is_unsaved());
  files.text("base.txt", "Filter: ON LS Fc 210 Hz Gain 6 dB Q 0.7\n");
  EXPECT_TRUE(run.await([&] { return run.frequencies_hz(0) == Hz{210}; }));
}

TEST(EqFiles, AMissingResponseLosesNoBandAndReturnsWithItsFile) {
  for (const bool has_file : {false, true}) {
    const Scratch files;
    const std::string response = files.sound("room.wav", {{0.5F, 0, 0, 0}});
    {
      WindowRun run(files);
      run.add_band(100);
      run.send(&EqFiles::ask_to_add_impulse_response);
      run.send(&Prompts::choose_file, response);
      if (has_file) run.save_as(files.path("mine.txt"));
      run.quit();
    }
    fs::rename(response, files.path("away.wav"));
    fs::rename(files.path("config/settings.toml"), files.path("linked.toml"));
    fs::create_symlink(files.path("linked.toml"), files.path("config/settings.toml"));
    WindowRun(files).quit();

    WindowRun run(files);
    EXPECT_EQ(run.frequencies_hz(0), Hz{100});
    EXPECT_CONTAINS(run.banners(), "without its impulse response until " + response);
    fs::rename(files.path("away.wav"), response);
    ASSERT_TRUE(run.await([&] { return run.banners().empty(); })) << run.banners();
    EXPECT_EQ(run.document(0).preset().all<Convolution>().at(0).response->channels.at(0).at(0), 0.5F);
    EXPECT_EQ(run.document(0).is_unsaved(), !has_file);
    EXPECT_TRUE(fs::is_symlink(files.path("config/settings.toml")));
  }
}

TEST(EqFiles, AResponsePastTheLimitIsRefusedAndTheRestComeBack) {
  const Scratch files;
  const std::string response = files.sound("room.wav", {{1.0F}});
  {
    WindowRun run(files);
    for (int count = 0; count < 65; ++count) {
      run.send(&EqFiles::ask_to_add_impulse_response);
      run.send(&Prompts::choose_file, response);
    }
    EXPECT_CONTAINS(run.banners(), "64");
    run.quit();
  }
  EXPECT_EQ(WindowRun(files).document(0).preset().all<Convolution>().size(), 64U);
}

TEST(EqFiles, AFileIsReplacedOnlyAfterItsOwnQuestion) {
  const Scratch files;
  WindowRun run(files);
  run.add_band(100);
  run.save_as(files.text("theirs.txt", "theirs"));
  run.send(&Prompts::choose_file, files.path("theirs.txt"));
  EXPECT_EQ(run.prompt(), "Replace the file?");
  run.send(&Prompts::answer, std::nullopt);
  EXPECT_EQ(run.prompt(), "Save the preset");
  EXPECT_EQ(read_bytes(files.path("theirs.txt")), "theirs");
}

TEST(EqFiles, QuittingAsksIfTheSettingsCannotHoldTheCurve) {
  const Scratch files;
  files.text("config", "a file in the folder's place");
  WindowRun run(files);
  run.add_band(100);
  run.workspace.quit();
  EXPECT_FALSE(run.workspace.has_quit());
  run.answer("Save");
  run.send(&Prompts::choose_file, files.path("mine.txt"));
  EXPECT_TRUE(run.workspace.has_quit());
  EXPECT_CONTAINS(read_bytes(files.path("mine.txt")), "Fc 100 Hz");
}

}  // namespace
}  // namespace twiddle::test
