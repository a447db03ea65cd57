#include <fmt/core.h>
#include <gtest/gtest.h>

#include "formats/presets/built_in_presets.h"
#include "formats/presets/preset_resolver.h"
#include "formats/presets/preset_update.h"
#include "formats/presets/preset_writer.h"
#include "store/eq_document.h"
#include "support/scratch.h"

namespace twiddle::test {
namespace {

/// The presets here hold only preamps, so what one comes to is a gain for the left and one for the right.
class Conditions : public testing::Test {
protected:
  using Gains = std::pair<double, double>;

  Gains gains_of(const Preset& preset) const {
    const EqReport report =
        StreamDesigner({rate_hz, {"L", "R"}}, EqDesigner::Use::kFile).design({preset}, device).report;
    const auto gain_db = [&](size_t c) { return std::round(100 * report.curves[c].gain_db_at(1000)) / 100; };
    return {gain_db(0), gain_db(1)};
  }

  /// It must come to the same as one text with no Include, as the settings store it.
  Gains gains(const std::string& text, const PresetReading& reading = {}) const {
    const Preset preset = read_preset(files.text("eq.txt", text), reading).preset;
    EXPECT_EQ(parse_preset(preset_text(preset), "stored").preset.steps, preset.steps) << preset_text(preset);
    return gains_of(preset);
  }

  std::string refusal(const std::string& text) const {
    return error_from([&] { gains(text); });
  }

  Scratch files;
  double rate_hz = 48000;
  std::string device;
};

TEST_F(Conditions, OneBranchCountsAndItsChoiceOfChannelsLasts) {
  const std::string text =
      "If: sampleRate < 45000\nChannel: L\nElseIf: sampleRate < 50000\nIf: false\nPreamp: -9 dB\nElse:\n"
      "Channel: R\nEndIf:\nElse:\nPreamp: -2 dB\nEndIf:\nPreamp: -1 dB\n";
  EXPECT_EQ(gains(text), Gains(0, -1));
  rate_hz = 44100;
  EXPECT_EQ(gains(text), Gains(-1, 0));
  rate_hz = 96000;
  EXPECT_EQ(gains(text), Gains(-3, -3));
}

TEST_F(Conditions, ExpressionsHaveEqualizerApposWords) {
  device = "USB DAC #2";
  for (const char* truth :
       {"not (1 > 2) and (true xor false)", "outputChannelCount", "\"a\" + 1 == \"a1\"",
        "a = {1, 5}; a[1] == 5", "sizeof(regexSearch(\"D(A)C #2\", deviceName)) == 2 # why",
        "regexReplace(\"[A-Z ]\", deviceName, \"\") == \"#2\""}) {
    EXPECT_EQ(gains(fmt::format("If: {}\nPreamp: -1 dB\nEndIf:", truth)), Gains(-1, -1)) << truth;
  }
  EXPECT_EQ(gains("Eval: g=0.1; side=\"R\"\nChannel: `side`\nPreamp: `20*log10(g)` dB\nCopy: L=`g*g`*L"),
            Gains(-40, -20));
  // Three decimals would be thousands.
  EXPECT_EQ(resolve_preset(parse_preset("Filter: ON LP Fc `20+1/8` Hz", "").preset, {}, "")
                .preset.all<Band>()
                .at(0)
                .frequency_hz,
            20.125);
}

TEST_F(Conditions, AFileIsNeededOnlyIfItsLineIsReached) {
  std::filesystem::create_directory(files.path("ir"));
  files.sound("ir/room-48000.wav", {{0.1F}});
  const std::string computed = "Convolution: ir\\room-`sampleRate`.wav";
  const std::string chosen = "If: sampleRate == 44100\nConvolution: gone.wav\nVSTPlugin: a.dll\nEndIf:";
  EXPECT_EQ(gains(computed), Gains(-20, -20));
  EXPECT_EQ(gains(chosen), Gains(0, 0));
  rate_hz = 44100;
  EXPECT_CONTAINS(refusal(computed), "eq.txt:1: cannot find \"ir\\room-44100.wav\"");
  EXPECT_CONTAINS(refusal(chosen), "eq.txt:2: cannot find \"gone.wav\"");
}

TEST_F(Conditions, DeviceSectionsFollowTheOutputsName) {
  const std::string two =
      "Device: Onboard Speakers\nPreamp: -1 dB\nDevice: usb dac; Dongle\nPreamp: -2 dB\nDevice: all\nPreamp: "
      "-4 dB";
  device = "My DAC (USB)";
  EXPECT_EQ(gains(two), Gains(-6, -6));
  EXPECT_EQ(gains(two, {.device_name = "speakers, onboard"}), Gains(-5, -5));
  device = "HDMI";
  EXPECT_CONTAINS(refusal(two), "\"Onboard Speakers\", \"usb dac; Dongle\", but the output is \"HDMI\"");
  EXPECT_EQ(gains("Device: {1234}\nPreamp: -1 dB\nStage: capture\nPreamp: -9 dB"), Gains(-1, -1));
}

TEST_F(Conditions, SectionsAndChoicesEndWithTheirFile) {
  files.text("inner.txt", "Channel: L\nPreamp: -1 dB\nDevice: Dongle\nPreamp: -10 dB\nStage: capture");
  files.text("other.txt", "Preamp: -20 dB");
  const std::string text = "Device: USB\nInclude: inner.txt\nPreamp: -2 dB\nDevice: HDMI\nInclude: other.txt";
  device = "USB DAC";
  EXPECT_EQ(gains(text), Gains(-3, -2));
  EXPECT_EQ(gains("Device: USB\nInclude: `\"inner\"`.txt\nPreamp: -2 dB"), Gains(-3, -2));
  EXPECT_EQ(gains_of(read_presets({files.text("eq.txt", text), files.path("other.txt")}).preset),
            Gains(-23, -22));
  device = "HDMI Dongle";
  EXPECT_EQ(gains(text), Gains(-20, -20));
}

TEST_F(Conditions, OnlyTheSoundPassesAlongARow) {
  const Preset row = read_presets({files.text("a.txt", "Copy: C=L\nDevice: One\nChannel: L\nPreamp: -1 dB"),
                                   files.text("b.txt", "Device: Two\nCopy: R=R+C\nPreamp: -2 dB")})
                         .preset;
  EXPECT_EQ(gains_of(row), Gains(-3, -2));
  EXPECT_EQ(parse_preset(preset_text(row), "stored").preset.steps, row.steps);
}

TEST_F(Conditions, SlipsOfThePenAreReadOrNamed) {
  EXPECT_EQ(
      gains("If: true\nChannel L\nElse If: true\nPreamp: -9 dB\nElse\nPreamp: -9 dB\nEnd If\nPreamp: -1 dB"),
      Gains(-1, 0));
  EXPECT_EQ(gains("If: true\nStage: capture\nElse:\nStage: post-mix\nEndIf:\nStage: post-mix\nPreamp: -1 dB"),
            Gains(-1, -1));
  EXPECT_CONTAINS(refusal("If: true\nCopy: L=L-R\nEndIf:"), "eq.txt:2: unknown channel");
  EXPECT_CONTAINS(refusal("Preamp: `0` dB\nCopy: L=L+RIGHT"), "unknown channel \"RIGHT\"");
}

TEST_F(Conditions, AllIsTheChannelsThatThereWereWhenItWasChosen) {
  files.text("made.txt", "Channel: R\nCopy: X=L");
  EXPECT_EQ(gains("Copy: X=L\nPreamp: -3 dB\nCopy: R=X"), Gains(-3, 0));
  EXPECT_EQ(gains("Copy: X=L\nChannel: all\nPreamp: -3 dB\nCopy: R=X"), Gains(-3, -3));
  EXPECT_EQ(gains("Include: made.txt\nPreamp: -3 dB\nCopy: R=X"), Gains(-3, 0));
}

TEST_F(Conditions, AnEditInOneBranchIsSavedWithAllTheOthers) {
  files.text("usb.txt", "Channel: L\nPreamp: -1 dB\n");
  const std::string rest = "Preamp: `-2` dB\nDevice: HDMI\nVSTPlugin: Library a.dll\nPreamp: -20 dB # loud\n";
  EqDocument document;
  document.open(
      read_preset(files.text("eq.txt", "Device: USB\nInclude: usb.txt\n" + rest), {.skips_plugins = true}));
  Preset edited = document.preset();
  edited.change_all<Preamp>(
      [](Preamp& preamp) { preamp.gain_db = preamp.gain_db == -1 ? -5 : preamp.gain_db; });
  edited.add(Preamp{-1, {{"R"}}});
  document.edit(edited);
  EqDocument restarted;
  restarted.restore(document.stored());
  EXPECT_EQ(restarted.file_state(), EqDocument::FileState::kAsRead);
  restarted.save_as(files.path("eq.txt"));
  const std::string saved = read_bytes(files.path("eq.txt"));
  EXPECT_CONTAINS(saved, rest);
  device = "USB";
  EXPECT_EQ(gains(saved, {.skips_plugins = true}), Gains(-7, -3));
  device = "HDMI";
  EXPECT_EQ(gains(saved, {.skips_plugins = true}), Gains(-20, -21));
}

TEST_F(Conditions, AStoredCurveWhoseLinesWereSortedStillMatchesItsFile) {
  const std::string path = files.text("eq.txt", "Delay: 1 ms\nFilter: ON LP Fc 900 Hz\nPreamp: -1 dB\n");
  EqDocument document;
  document.restore({"eq", path, "Preamp: -1 dB\nFilter: ON LP Fc 900 Hz\nDelay: 1 ms\n"});
  EXPECT_EQ(document.file_state(), EqDocument::FileState::kAsRead);
  EXPECT_FALSE(document.is_unsaved());
}

TEST_F(Conditions, WhatWouldNeverEndIsRefusedAtItsLine) {
  std::string doubling = "Eval: a=\"x\"";
  std::string nesting = "Eval: a=1";
  for (int i = 0; i < 60; ++i) {
    doubling += "; a=a+a";
    nesting += "; a={a,a}";
  }
  for (const std::string& line : std::vector<std::string>{
           doubling, nesting, "Eval: 1e18!", "Eval: ones(99999,99999)", "Eval: " + std::string(3000, '('),
           "Eval: regexSearch(\"(a{999}){999}\", \"a\")", "Include: `\"eq.txt\"`", "Preamp: `1/0` dB",
           "Preamp: `unset` dB", "Eval: readRegDWORD(\"a\", \"b\")"}) {
    EXPECT_CONTAINS(refusal(line), "eq.txt:1: ") << line;
  }
  EXPECT_CONTAINS(refusal("Preamp: 0 dB\nIf: true\nIf: true\nEndIf:"), "eq.txt:2: this If never ends");
}

}  // namespace
}  // namespace twiddle::test
