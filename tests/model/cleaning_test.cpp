#include "model/window_run.h"
#include "support/signals.h"

namespace twiddle::test {
namespace {

class CleaningModel : public testing::Test {
protected:
  std::string play(const std::vector<float>& sound) {
    std::string path = files_.sound("in.wav", {sound});
    Route route;
    route.set_queue({path});
    window_.workspace.start(route);
    EXPECT_TRUE(
        window_.await([&] { return window_.part<SoundControl>().state().transport.duration_seconds > 0; }));
    return path;
  }

  std::vector<float> exported_as(const std::string& name) {
    window_.send(&Prompts::choose_file, files_.path(name));
    EXPECT_TRUE(window_.await([&] { return !window_.part<Exporter>().share_done(); }));
    return read_sound(files_.path(name)).samples;
  }

  Scratch files_;
  WindowRun window_{files_};
};

TEST_F(CleaningModel, TheMetersShowTheSelectionUntilItIsCleared) {
  play(joined(sine(440, -6, 1), sine(1000, -30, 1)));
  window_.send(&FileSelection::select, Selection{{1.2, 1.8}});
  const AnalyzerState& analyzer = window_.part<AnalyzerState>();
  ASSERT_TRUE(window_.await([&] { return analyzer.shows_selection(); }));
  EXPECT_NEAR(analyzer.shown().levels.recent_rms_dbfs, -30, 0.02);
  EXPECT_NEAR(strongest_tones(analyzer.current(), {}).at(0).frequency_hz, 1000, 0.05);
  window_.send(&FileSelection::clear);
  EXPECT_FALSE(analyzer.shows_selection());
}

TEST_F(CleaningModel, HumAndAWhistleAreGoneFromTheExportAndUndoBringsThemBack) {
  const std::vector<float> hum = mixed(sine(60.05, -30, 3), sine(180.15, -36, 3));
  play(mixed(mixed(hum, white_noise(hum.size(), 1, 1e-4F)), mixed(sine(3100, -30, 3), sine(440, -20, 3))));
  for (int twice = 0; twice < 2; ++twice) {
    window_.send(&Cleaning::remove_hum);
    ASSERT_TRUE(window_.await([&] { return !window_.part<Cleaning>().hum_share_done(); }));
    EXPECT_EQ(window_.part<EqEditor>().bands().size(), 2U);
  }
  window_.send(&Cleaning::remove_tone, 3100.2);
  window_.send(&Exporter::ask_to_export);
  const std::vector<float> out = exported_as("out.wav");
  const std::span<const float> settled = std::span(out).last(96000);
  EXPECT_LT(tone_level_db(settled, 60.05), -60);
  EXPECT_LT(tone_level_db(settled, 180.15), -66);
  EXPECT_LT(tone_level_db(settled, 3100), -60);
  EXPECT_NEAR(tone_level_db(settled, 440), -20, 0.05);
  window_.send(&EqEditor::undo);
  window_.send(&EqEditor::undo);
  EXPECT_TRUE(window_.part<EqEditor>().bands().empty());
}

TEST_F(CleaningModel, TheLastExportStaysOnOfferAndIsNotEqualizedTwice) {
  play(sine(440, -20, 1));
  window_.add_band(440);
  for (const char* name : {"first.wav", "second.wav"}) {
    window_.send(&Exporter::ask_to_export);
    exported_as(name);
  }
  window_.send(&Notices::expire, Notice::Clock::now() + std::chrono::hours(1));
  EXPECT_EQ(window_.banners(), "Exported " + files_.path("second.wav") + "\n");
  window_.click_banner("Open it");
  EXPECT_EQ(window_.part<SoundControl>().route().file, files_.path("second.wav"));
  EXPECT_TRUE(window_.part<EqEditor>().is_bypassed());
  EXPECT_EQ(window_.part<EqEditor>().audible_preset(), Preset{}) << "or its loudness is matched once more";
}

TEST_F(CleaningModel, ABypassedCurveIsNotExported) {
  play(sine(440, -20, 1));
  window_.send(&EqEditor::add_band, 440, -12);
  window_.send(&EqEditor::set_bypassed, true);
  window_.send(&Exporter::ask_to_export);
  EXPECT_NEAR(tone_level_db(exported_as("plain.wav"), 440), -20, 0.01);
}

TEST_F(CleaningModel, AnExportIsOfferedBesideAFileWithABareName) {
  const std::filesystem::path path = play(sine(440, -20, 1));
  const std::filesystem::path before = std::filesystem::current_path();
  std::filesystem::current_path(path.parent_path());
  window_.send(&SoundControl::play_files, std::vector{path.filename()});
  window_.send(&Exporter::ask_to_export);
  std::filesystem::current_path(before);
  EXPECT_EQ(window_.part<Prompts>().file_request().value().suggestion.parent_path(), path.parent_path());
}

TEST_F(CleaningModel, NeitherAnExportNorARecordingReplacesTheOpenFile) {
  const std::string path = play(white_noise(96000, 1, 0.01F));
  const std::string before = read_bytes(path);
  window_.send(&Exporter::ask_to_export);
  window_.send(&Prompts::choose_file, path);
  window_.send(&Prompts::answer, 0);
  ASSERT_TRUE(window_.await([&] { return !window_.part<Exporter>().share_done(); }));
  EXPECT_CONTAINS(window_.banners(), "is an original");
  window_.send(&RecordingControl::ask_to_start);
  window_.send(&Prompts::choose_file, path);
  window_.send(&Prompts::answer, 0);
  EXPECT_FALSE(window_.part<RecordingControl>().state());
  EXPECT_EQ(read_bytes(path), before);
}

TEST_F(CleaningModel, AFileThatIsReplacedOnDiskIsNamedAndOpensAgain) {
  const std::string path = play(sine(1000, -20, 2));
  window_.send(&FileSelection::select, Selection{{0.2, 0.8}});
  std::filesystem::rename(files_.sound("new.wav", {sine(440, -20, 1)}), path);
  std::filesystem::last_write_time(path, std::filesystem::last_write_time(path) + std::chrono::seconds(1));
  window_.workspace.update();
  window_.click_banner("Open it again");
  EXPECT_FALSE(window_.part<FileSelection>().selection());
  EXPECT_TRUE(
      window_.await([&] { return window_.part<SoundControl>().state().transport.duration_seconds == 1; }));
  EXPECT_EQ(window_.banners(), "");
}

TEST_F(CleaningModel, ARecordingOpensWithOneClickAndTheInputsNoiseStaysBehind) {
  window_.workspace.start({.source = Source::kInput});
  ASSERT_TRUE(window_.await([&] { return window_.devices->is_open("mic"); }));
  window_.send(&RecordingControl::ask_to_start);
  window_.send(&Prompts::choose_file, files_.path("take.wav"));
  for (unsigned tenth = 1; tenth <= 25; ++tenth) {
    window_.devices->push_input(white_noise(9600, tenth, 0.01F));
    ASSERT_TRUE(window_.await(
        [&] { return window_.part<SoundControl>().state().analysis.levels.seconds > 0.1 * tenth - 0.35; }));
  }
  window_.send(&Cleaning::learn_noise);
  EXPECT_TRUE(window_.await([&] { return window_.part<Cleaning>().denoise().noise != nullptr; }))
      << window_.banners();
  window_.send(&RecordingControl::stop);
  window_.send(&Notices::expire, Notice::Clock::now() + std::chrono::hours(1));
  window_.click_banner("Open it");
  ASSERT_NE(window_.part<WholeFile>().overview(), nullptr);
  EXPECT_TRUE(
      window_.await([&] { return std::abs(window_.part<WholeFile>().all_seconds().high - 2.5) < 0.05; }));
  EXPECT_FALSE(window_.part<Cleaning>().denoise().is_on);
}

}  // namespace
}  // namespace twiddle::test
