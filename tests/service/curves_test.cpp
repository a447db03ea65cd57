#include "service/service_rig.h"
#include "service/watched_curve.h"

namespace twiddle::test {
namespace {

using SystemCurves = ServiceRig;

constexpr const char* kRefusedText = "Preamp: 120 dB\nPreamp: 120 dB\n";

TEST_F(SystemCurves, EachOutputPlaysItsOwnOrTheFallbackFromItsFirstSample) {
  client_->set_curve("phones", gain_curve(-20));
  client_->set_curve(kFallbackKey, gain_curve(-12));
  ASSERT_TRUE(plays_at(-12));
  EXPECT_FALSE(client_->status()->has_own_curve);
  for (int run = 0; run < 2; ++run) {
    system_.play_on(fake_output("phones", "Headphones"));
    EXPECT_NEAR(system_.play({1, 1})[0], 0.1, 1e-4);
    EXPECT_TRUE(shows(
        [](const SystemStatus& status) { return status.has_own_curve && status.curve == gain_curve(-20); }));
    system_.play_on(fake_output("cinema", "Cinema", {44100, default_speakers(6)}));
    EXPECT_NEAR(system_.gain_db(), -12, kToleranceDb);
    restart();
  }
  system_.play_on(fake_output("phones", "Headphones"));
  client_->forget_curve("phones");
  EXPECT_TRUE(plays_at(-12));
}

TEST_F(SystemCurves, ASavedFileIsPickedUpAndABrokenOrMissingOneLeavesTheLastGoodCurve) {
  files_.text("part.txt", "Preamp: -2 dB\n");
  const std::string path = files_.text("p.txt", "Preamp: -4 dB\nInclude: part.txt\n");
  client_->set_curve("speakers", file_curve(path));
  ASSERT_TRUE(plays_at(-6));
  files_.text("part.txt", "Preamp: -5 dB\n");
  ASSERT_TRUE(plays_at(-9));
  EXPECT_TRUE(shows([](const SystemStatus& status) { return !status.is_curve_mine; }));

  files_.text("p.txt", "Filter: ON PK Fc 100 Hz\n");
  EXPECT_TRUE(tells_of("p.txt:1"));
  restart();
  EXPECT_TRUE(tells_of("p.txt:1"));
  EXPECT_NEAR(system_.gain_db(), -9, kToleranceDb);
  std::filesystem::remove(path);
  restart();
  EXPECT_TRUE(tells_of("p.txt is missing"));
  EXPECT_NEAR(system_.gain_db(), -9, kToleranceDb);

  files_.text("p.txt", "Preamp: -1 dB\n");
  EXPECT_TRUE(plays_at(-1));
  EXPECT_TRUE(shows([](const SystemStatus& status) { return status.curve_problem.empty(); }));
}

TEST_F(SystemCurves, AnEditedCurveIsKeptWhateverItsFileDoes) {
  SystemCurve edited = file_curve(files_.text("p.txt", "Preamp: -4 dB\n"));
  client_->set_curve("speakers", edited);
  ASSERT_TRUE(plays_at(-4));
  edited.curve.preset_text = "Preamp: -7 dB\n";
  edited.curve.is_unsaved = true;
  client_->set_curve("speakers", edited);
  ASSERT_TRUE(plays_at(-7));
  files_.text("p.txt", "Preamp: -1 dB\n");
  pause_seconds(0.2);
  restart();
  EXPECT_NEAR(system_.gain_db(), -7, kToleranceDb);
  EXPECT_EQ(client_->status()->curve, edited);
}

TEST_F(SystemCurves, ARefusedDesignLeavesTheEarlierCurveAlsoAfterARestart) {
  client_->set_curve("speakers", file_curve(files_.text("p.txt", "Preamp: -4 dB\n")));
  ASSERT_TRUE(plays_at(-4));
  files_.text("p.txt", kRefusedText);
  for (int run = 0; run < 2; ++run) {
    EXPECT_TRUE(tells_of("200 dB"));
    EXPECT_NEAR(system_.gain_db(), -4, kToleranceDb);
    restart();
  }
  files_.text("p.txt", "Preamp: -8 dB\n");
  EXPECT_TRUE(plays_at(-8));
}

TEST_F(SystemCurves, ARefusedFirstOwnCurveLeavesTheFallbackPlaying) {
  client_->set_curve(kFallbackKey, gain_curve(-12));
  ASSERT_TRUE(plays_at(-12));
  ASSERT_TRUE(shows(SystemClient(service_.client_options()),
                    [](const SystemStatus& status) { return !status.design.is_pending; }));
  client_->set_curve("speakers", text_curve(kRefusedText));
  EXPECT_TRUE(tells_of("200 dB"));
  EXPECT_NEAR(system_.gain_db(), -12, kToleranceDb);
  client_->set_curve("speakers", text_curve("Filter: ON nonsense"));
  EXPECT_CONTAINS(next_problem(*client_), "Typed:1");
  restart();
  EXPECT_NEAR(system_.gain_db(), -12, kToleranceDb);
}

TEST_F(SystemCurves, AMissingResponseIsReportedAndTakenUpWhenItReturns) {
  const Sound tenth{{0.1F, 0, 0, 0}};
  files_.sound("room.wav", tenth);
  client_->set_curve("speakers", file_curve(files_.text("p.txt", "Preamp: -3 dB\nConvolution: room.wav\n")));
  ASSERT_TRUE(plays_at(-23));
  std::filesystem::remove(files_.path("room.wav"));
  restart();
  EXPECT_TRUE(tells_of("room.wav is missing"));
  files_.sound("room.wav", tenth);
  EXPECT_TRUE(plays_at(-23));
}

TEST(WatchedCurve, ADragReadsNoResponseAgain) {
  const Scratch files;
  const std::string room = files.sound("room.wav", {{0.5F, 0.25F}});
  SystemCurve curve = file_curve(files.text("p.txt", "Convolution: room.wav\n"));
  WatchedCurve watched(curve, {});
  const auto response = watched.preset().all<Convolution>().at(0).response;
  files.sound("room.wav", {{1}});  // Only follow_files() may find this.
  curve.curve.is_unsaved = true;
  for (int gain_db = 1; gain_db <= 3; ++gain_db) {
    curve.curve.preset_text += "Preamp: 1 dB\n";
    watched.set(curve);
    EXPECT_EQ(watched.preset().common_preamp_db(), gain_db);
    EXPECT_EQ(watched.preset().all<Convolution>().at(0).response, response);
  }
}

TEST_F(SystemCurves, ANewDelayIsReportedToTheInsert) {
  SystemCurve curve = text_curve("Filter: ON PK Fc 1000 Hz Gain -6 dB Q 1\n");
  curve.phase = Phase::kLinear;
  client_->set_curve("speakers", curve);
  EXPECT_TRUE(plays_at(-6));
  EXPECT_TRUE(eventually([&] { return system_.delay_report_count > 0; }));
}

TEST_F(SystemCurves, BypassAndExclusionsHoldAndAreRemembered) {
  system_.set_programs({{.name = "Zoom Meeting", .binary = "zoom"}});
  client_->set_curve("speakers", text_curve("Filter: ON PK Fc 1000 Hz Gain -12 dB Q 30\n"));
  ASSERT_TRUE(plays_at(-12));
  client_->set_bypassed(true);
  client_->set_excluded("zoom", true);
  client_->set_excluded("ZOOM", true);
  restart();
  EXPECT_NEAR(system_.gain_db(), 0, 0.5);
  EXPECT_EQ(system_.excluded(), std::vector<std::string>{"zoom"});
  client_->set_excluded("zoom meeting", false);
  EXPECT_TRUE(eventually([&] { return system_.excluded().empty(); }));
}

TEST_F(SystemCurves, Version1OfTheFileIsRead) {
  const std::string bytes = read_bytes(TWIDDLE_FIXTURES "/system-1.toml");
  const ParsedSystemSettings parsed = parse_system_settings(bytes);
  EXPECT_TRUE(parsed.problems.empty());
  EXPECT_EQ(parsed.settings.curves.at("phones").curve.phase, Phase::kLinear);
  EXPECT_EQ(parsed.settings.curves.at("phones").curve.curve.shelves, ShelfReading::kCentre);
  EXPECT_EQ(parse_system_settings(system_settings_text(parsed.settings)).settings, parsed.settings);

  std::filesystem::create_directory(files_.path("config"));
  files_.text("config/system.toml", bytes);
  restart();
  EXPECT_NEAR(system_.gain_db(), -12, kToleranceDb);
  EXPECT_EQ(system_.excluded(), std::vector<std::string>{"Zoom"});
  system_.play_on(fake_output("phones", "Headphones"));
  EXPECT_TRUE(plays_at(2));
}

TEST_F(SystemCurves, AChangeIsSavedSoonADamagedFileIsCopiedAndALaterOneLeftAlone) {
  client_->set_curve("speakers", gain_curve(-5));
  EXPECT_TRUE(eventually([&] { return std::filesystem::exists(service_.settings_path()); }));
  files_.text("config/system.toml", "version = 1\n[[cur");
  restart();
  EXPECT_CONTAINS(next_problem(*client_), "A copy is kept");
  restart();
  EXPECT_EQ(read_bytes(files_.path("config/system.toml.damaged")), "version = 1\n[[cur");
  EXPECT_FALSE(std::filesystem::exists(files_.path("config/system.toml.damaged-2")));

  files_.text("config/system.toml", "version = 2\n");
  restart();
  EXPECT_CONTAINS(next_problem(*client_), "later version");
  client_->set_curve("speakers", gain_curve(-5));
  EXPECT_TRUE(plays_at(-5));
  service_.stop();
  EXPECT_EQ(read_bytes(service_.settings_path()), "version = 2\n");
}

}  // namespace
}  // namespace twiddle::test
