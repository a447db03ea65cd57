#include <fmt/core.h>

#include "base/text.h"
#include "model/window_run.h"

namespace twiddle::test {
namespace {

StoredSettings all_off_default() {
  StoredSettings settings{.preferences = {.window = {View::kTune, false, 901, 602, 150, "/home/a b"},
                                          .volume_db = -12.5,
                                          .input_device = "Mikrofon \"für\" 100% ##",
                                          .output_device = "\nphones\r\t\\",
                                          .buffer_frames = 256,
                                          .analysis = {.channel = 3,
                                                       .spectrum = {4410, 33.5, WindowShape::kKaiser},
                                                       .averaging = Averaging::kInfinite,
                                                       .spectrogram = SpectrogramMode::kPlain,
                                                       .clock_ppm = -17.25},
                                          .analyze = {{0, 1234.5, false},
                                                      {-90, -3},
                                                      {30, 900, true},
                                                      {-80, -20},
                                                      3.5,
                                                      kColourMaps[1].value,
                                                      3,
                                                      6,
                                                      Weighting::kA,
                                                      4.5,
                                                      7,
                                                      true,
                                                      true,
                                                      false},
                                          .tune = {"cello",
                                                   true,
                                                   "D2 A2",
                                                   415.5,
                                                   kTemperaments[1].value,
                                                   {"three", {701.955, 1901.955}},
                                                   5,
                                                   -2,
                                                   kNoteSpellings[1].value,
                                                   Damping::kSlow,
                                                   0.5,
                                                   true},
                                          .equalize = {Phase::kLinear, false, 31, {40, 4000, true}, {-6, 9}},
                                          .measure = {-31}},
                          .recent_files = {"/a/b.flac", "/not UTF-8 \xE9.wav", "/half a pair \xED\xA0\x80"},
                          .calibrations = {{"mic", {"umik.txt", {{20, -1.25}, {1000, 0.1}}, 123.4}}}};
  settings.curves = {{{{"A", "/a.txt", bell(100), ShelfReading::kCentre, "0123", true},
                       {"B", "/b.txt", bell(200), ShelfReading::kCentre, "4567", true}}},
                     1,
                     {{"C", "/c.txt", bell(300), ShelfReading::kCentre, "89ab", true}},
                     bell(200),
                     "phones"};
  return settings;
}

TEST(Settings, EveryFieldComesBackAsItWas) {
  const std::string text = settings_text(all_off_default());
  const ParsedSettings read = parse_settings(text);
  EXPECT_TRUE(read.settings == all_off_default());
  EXPECT_TRUE(read.problems.empty());

  // So that a new field cannot be left out of this test.
  const std::string defaults = settings_text({});
  for (const std::string_view line : split(defaults, "\n")) {
    if (line.starts_with('[') || line.starts_with("version")) continue;
    EXPECT_EQ(text.find(fmt::format("\n{}\n", line)), std::string::npos) << line << " is at its default";
  }
}

TEST(Settings, EveryFieldThatIsChosenIsStored) {
  const Scratch files;
  {
    WindowRun run(files);
    run.send(&Settings::take_changes, Preferences{}, all_off_default().preferences);
    run.quit();
  }
  EXPECT_TRUE(WindowRun(files).part<Settings>().preferences() == all_off_default().preferences);
}

TEST(Settings, Version1OpensWholeAndIsWrittenAsTheCurrentOne) {
  const Scratch files;
  std::filesystem::create_directory(files.path("config"));
  files.text("config/settings.toml", read_bytes(TWIDDLE_FIXTURES "/settings-1.toml"));
  for (int start = 0; start < 2; ++start) {
    WindowRun run(files);
    const Settings& settings = run.part<Settings>();
    EXPECT_EQ(run.banners(), "");
    EXPECT_EQ(settings.preferences().window.view, View::kTune);
    EXPECT_EQ(settings.preferences().analysis.spectrum.fft_size, 44100U);
    EXPECT_EQ(settings.preferences().tune.a4_hz, 415.5);
    EXPECT_EQ(settings.preferences().tune.own_strings, "D2 A2 D3 F#3");
    EXPECT_EQ(settings.calibration("usb-measuring-microphone"),
              (Calibration{"serial-7001.txt", {{20, -1.5}, {1000, 0}, {20000, 2.75}}, 123.25}));
    EXPECT_EQ(run.part<EqEditor>().side(), 1U);
    EXPECT_EQ(run.frequencies_hz(0), Hz{4321});
    EXPECT_EQ(run.document(1).name(), "Never saved");
    EXPECT_EQ(run.document(1).preset().common_preamp_db(), -4);
    EXPECT_TRUE(run.document(0).is_unsaved() && run.document(1).is_unsaved());
    run.send(&Settings::remember_file, "/a.wav");
    run.quit();
  }
  EXPECT_TRUE(read_bytes(files.path("config/settings.toml")).starts_with("version = 2\n"));
}

TEST(Settings, AVersion1CurveIsComparedWithItsFile) {
  for (const int file_hz : {105, 300}) {
    const Scratch files;
    std::filesystem::create_directory(files.path("config"));
    const std::string path =
        files.text("old.txt", fmt::format("Filter: ON LS Fc {} Hz Gain 6 dB Q 0.7\n", file_hz));
    files.text("config/settings.toml", "version = 1\n[[curve]]\nname = 'old'\nunsaved = false\npath = '" +
                                           path +
                                           "'\npreset = 'Filter 1: ON LSC Fc 105 Hz Gain 6 dB Q 0.7'\n");
    WindowRun run(files);
    EXPECT_EQ(run.frequencies_hz(0), Hz{105});
    EXPECT_EQ(run.document(0).is_unsaved(), file_hz != 105);
  }
}

TEST(Settings, AFlagLastsForOneRunUnlessTheUserChoosesAgain) {
  const Scratch files;
  {
    WindowRun run(files);
    run.send(&Settings::override_for_this_run, [](Preferences& preferences) {
      preferences.analysis.channel = 1;
      preferences.equalize.phase = Phase::kLinear;
    });
    Preferences draft = run.part<Settings>().preferences();
    EXPECT_EQ(draft.equalize.phase, Phase::kLinear);
    draft.analysis.channel = 0;
    draft.equalize.headroom = false;
    run.send(&Settings::take_changes, run.part<Settings>().preferences(), draft);
    run.quit();
  }
  const Preferences stored = WindowRun(files).part<Settings>().preferences();
  EXPECT_EQ(stored.equalize.phase, Phase::kMinimum);
  EXPECT_EQ(stored.analysis.channel, 0U);
  EXPECT_FALSE(stored.equalize.headroom);
}

TEST(Settings, TwoWindowsEachKeepTheirChanges) {
  const Scratch files;
  {
    WindowRun first(files);
    WindowRun second(files);
    WindowRun idle(files);
    first.add_band(100);
    first.send(&Settings::choose, [](Preferences& preferences) { preferences.tune.a4_hz = 442; });
    second.add_band(200);
    second.send(&Settings::choose, [](Preferences& preferences) { preferences.tune.root = 2; });
    for (WindowRun* run : {&first, &second, &idle}) run->quit();
  }
  {
    WindowRun run(files);
    EXPECT_EQ(run.part<Settings>().preferences().tune.a4_hz, 442);
    EXPECT_EQ(run.part<Settings>().preferences().tune.root, 2);
    EXPECT_EQ(run.frequencies_hz(0), Hz{200});
    run.send(&EqEditor::choose_side, 1);
    run.click_banner("Open it");
    EXPECT_EQ(run.frequencies_hz(1), Hz{100});
    run.quit();
  }
  EXPECT_TRUE(WindowRun(files).part<EqFiles>().spares().empty());
}

TEST(Settings, ACurveThatStillShowsOutlastsAnotherWindowAndALookAtIt) {
  const Scratch files;
  {
    WindowRun run(files);
    run.add_band(100);
    run.quit();
  }
  {
    WindowRun idle(files);
    WindowRun busy(files);
    busy.send(&EqEditor::select, 0);
    busy.send(&EqEditor::remove_group);
    busy.add_band(200);
    busy.quit();
    idle.quit();
  }
  {
    WindowRun run(files);
    run.click_banner("Open it");
    run.answer("Don't save");
    EXPECT_EQ(run.frequencies_hz(0), Hz{100});
    run.send(&EqEditor::undo);
    run.quit();
  }
  WindowRun run(files);
  EXPECT_EQ(run.frequencies_hz(0), Hz{200});
  EXPECT_CONTAINS(run.part<EqFiles>().spares().at(0).preset_text, "Fc 100 Hz");
}

TEST(Settings, TheLongestMicrophoneFileComesBack) {
  const Scratch files;
  Calibration calibration{"long.txt"};
  for (int row = 1; row <= 131072; ++row) calibration.microphone.push_back({row / 7.0, std::sin(row)});
  Notices notices;
  Settings settings(files.path("settings.toml"), notices);
  settings.change_calibration("mic", [&](Calibration& device) { device = calibration; });
  EXPECT_TRUE(settings.save({}));
  EXPECT_TRUE(Settings(files.path("settings.toml"), notices).calibration("mic") == calibration);
  EXPECT_TRUE(notices.current().empty());
}

TEST(Settings, AnImpossibleValueCostsOnlyItself) {
  for (const char* line :
       {"[window]\nwidth = 65536", "[spectrum]\nfft = -5", "[spectrum]\nlevels_db = [1.0, 2.0, true]",
        "[equalizer]\nfrequencies_hz = [0, inf, false]", "[sound]\nvolume_db = nan", "window = 3"}) {
    const ParsedSettings read = parse_settings(fmt::format("version = 2\n{}\n[tuner]\na4_hz = 415\n", line));
    EXPECT_TRUE(read.settings.preferences == Preferences{.tune = {.a4_hz = 415}}) << line;
    EXPECT_EQ(read.problems.size(), 1U) << line;
  }
}

TEST(Settings, ADamagedFileIsCopiedAsideAndItsLinkStays) {
  const Scratch files;
  std::filesystem::create_symlink("real.toml", files.path("settings.toml"));
  std::string endless_key = "version = 2\n";
  for (int part = 0; part < 100000; ++part) endless_key += "a.";
  const std::vector<std::string> damaged{"version = 1\n[window", "version = 1\n[spectrum]\nfft = -5",
                                         endless_key + "a = 1"};
  for (const std::string& text : damaged) {
    Notices notices;
    files.text("real.toml", text);
    EXPECT_TRUE(Settings(files.path("settings.toml"), notices).save({}));
    EXPECT_CONTAINS(notices.current().at(0).text, "settings.toml.damaged");
  }
  EXPECT_EQ(read_bytes(files.path("settings.toml.damaged")), damaged[0]);
  EXPECT_EQ(read_bytes(files.path("settings.toml.damaged-2")), damaged[1]);
  EXPECT_TRUE(std::filesystem::is_symlink(files.path("settings.toml")));
}

TEST(Settings, ALaterReleasesFileIsLeftAlone) {
  const Scratch files;
  Notices notices;
  EXPECT_FALSE(Settings(files.text("settings.toml", "version = 3"), notices).save({}));
  EXPECT_EQ(read_bytes(files.path("settings.toml")), "version = 3");
}

}  // namespace
}  // namespace twiddle::test
