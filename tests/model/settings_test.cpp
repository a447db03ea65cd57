#include <gtest/gtest.h>

#include "model/settings_file.h"
#include "support/scratch.h"

namespace twiddle::test {
namespace {

TEST(Settings, EverythingComesBackAsItWas) {
  StoredSettings settings{.side = 1};
  Preferences& preferences = settings.preferences;
  preferences.view = View::kTune;
  preferences.input_device = "Mikrofon \"für\" 100% ##";
  preferences.buffer_frames = 256;
  preferences.analysis.channel = 3;
  preferences.analyze.spectrum_frequencies = {0, 1234.5, false};
  preferences.tune.own_scale = {"three", {701.955, 1901.955}};
  preferences.calibrations["mic"] = {"umik.txt", {{20, -1.25}, {1000, 0.1}}, 123.4};
  preferences.recent_files = {"/a/b.flac", "/not UTF-8 \xE9.wav"};
  settings.curves[1] = {
      .preset = {.bands = {{.frequency_hz = 105, .gain_db = -3.3}}}, .name = "Mine", .path = "/a/Mine.txt"};

  const StoredSettings read = parse_settings(settings_text(settings));
  EXPECT_TRUE(read.preferences == preferences);
  EXPECT_EQ(read.curves[0], EqDocument{});
  EXPECT_EQ(read.curves[1].preset, settings.curves[1].preset);
  EXPECT_TRUE(read.curves[1].is_unsaved());
  EXPECT_EQ(read.side, 1U);
}

TEST(Settings, AVersion1FileOpensWhole) {
  const StoredSettings read = parse_settings(
      "version = 1\n[tuner]\na4_hz = 415\ninstrument = 'cello'\n[[curve]]\nname = 'Old'\npreset = 'Preamp: "
      "-3 dB'\n"
      "[[calibration]]\ndevice = 'mic'\nfull_scale_spl_db = 120.5\nmicrophone_hz_db = [20.0, 1.0]\n");
  EXPECT_EQ(read.preferences.tune.a4_hz, 415);
  EXPECT_EQ(read.preferences.tune.instrument, "cello");
  EXPECT_EQ(read.curves[0].preset.common_preamp_db(), -3);
  EXPECT_EQ(read.preferences.calibrations.at("mic"), (Calibration{"", {{20, 1}}, 120.5}));
}

TEST(Settings, ADamagedFileIsSetAsideAndNeverOverwritten) {
  const Scratch files;
  const std::vector<std::string> damaged{"version = 1\n[window", "version = 1\n[spectrum]\nfft = -5",
                                         "version = 1\n[[curve]]\npreset = 'Convolution: gone.wav'"};
  for (const std::string& text : damaged) {
    Notices notices;
    SettingsFile file(files.text("settings.toml", text), notices);
    EXPECT_TRUE(file.save(file.load()));
    EXPECT_CONTAINS(notices.current().at(0).text, "settings.toml.damaged");
  }
  EXPECT_EQ(read_bytes(files.path("settings.toml.damaged")), damaged[0]);
  EXPECT_EQ(read_bytes(files.path("settings.toml.damaged-3")), damaged[2]);
}

TEST(Settings, ALaterReleasesFileIsLeftAlone) {
  const Scratch files;
  Notices notices;
  SettingsFile file(files.text("settings.toml", "version = 2"), notices);
  EXPECT_FALSE(file.save(file.load()));
  EXPECT_EQ(read_bytes(files.path("settings.toml")), "version = 2");
}

}  // namespace
}  // namespace twiddle::test
