#include "formats/presets/preset_update.h"

#include <gtest/gtest.h>

#include "base/small_file.h"
#include "formats/presets/built_in_presets.h"
#include "formats/presets/preset_writer.h"
#include "support/scratch.h"

namespace twiddle::test {
namespace {

class PresetSaving : public testing::Test {
protected:
  void open(const std::string& bytes, const PresetReading& reading = {}) {
    original = read_preset(files.text("eq.txt", bytes), reading);
    edited = original.preset;
  }
  UpdatedPreset saved(const std::string& name = "eq.txt") const {
    return update_preset_text(original, edited, files.path(name));
  }

  Scratch files;
  LoadedPreset original;
  Preset edited;
};

TEST_F(PresetSaving, AnEditedLineKeepsItsPlaceNumberAndComment) {
  open(
      "My cans\r\n\r\npreamp -6,0db\r\n  Filter  7: ON PEQ Fc 2.5kHz Gain -3 dB Q 1\t# by ear\r\nFilter 8: "
      "ON None");
  EXPECT_EQ(saved().bytes, original.bytes);
  std::get<Band>(edited.steps[1]).gain_db = 2;
  EXPECT_EQ(saved().bytes,
            "My cans\r\n\r\npreamp -6,0db\r\n  Filter  7: ON PK Fc 2500 Hz Gain 2 dB Q 1\t# by ear\r\nFilter "
            "8: ON None");
}

TEST_F(PresetSaving, AnEditBesideADeletionStaysWithItsOwnLine) {
  open(
      "Filter 1: ON PK Fc 100 Hz Gain 1 dB Q 1 # boom\nFilter 2: ON PK Fc 200 Hz Gain 2 dB Q 2 # mud\nDelay: "
      "1ms");
  edited.steps = {Band{.frequency_hz = 200, .gain_db = 5, .q = 2}, edited.steps[2]};
  EXPECT_EQ(saved().bytes, "# boom\nFilter 2: ON PK Fc 200 Hz Gain 5 dB Q 2 # mud\nDelay: 1ms");
}

TEST_F(PresetSaving, NewLinesGoInTheirPlaceWithChannelsOnlyWhereNeeded) {
  open("# Title\nChannel: l\nFilter 4: ON LP Fc 9000\n# Late\nDelay: 1ms");
  edited.steps.insert(edited.steps.begin() + 1, Band{.q = 1});
  edited.set_common_preamp_db(-2);
  edited.add(Delay{2, false, {{"L"}}});
  EXPECT_EQ(saved().bytes,
            "# Title\nPreamp: -2 dB\nChannel: l\nFilter 4: ON LP Fc 9000\nChannel: all\n"
            "Filter 5: ON PK Fc 1000 Hz Gain 0 dB Q 1\nChannel: L\n# Late\nDelay: 1ms\nDelay: 2 ms\n");
}

TEST_F(PresetSaving, ARowOfATableBecomesAFilterLineAmongTheOthers) {
  const std::string header = "Number\tEnabled\tControl\tType\tFrequency(Hz)\tGain(dB)\tQ\n";
  open(header + "1\tTrue\tAuto\tPK\t48.00\t-5.20\t3.100\n2\tTrue\tAuto\tPK\t90.00\t-2.00\t4.000\n");
  std::get<Band>(edited.steps[0]).enabled = false;
  EXPECT_EQ(
      saved().bytes,
      header + "Filter 1: OFF PK Fc 48 Hz Gain -5.2 dB Q 3.1\n2\tTrue\tAuto\tPK\t90.00\t-2.00\t4.000\n");
}

TEST_F(PresetSaving, ThePreampAndBandsAtTheEndsLeaveAnIncludeAlone) {
  files.text("base.txt", "Preamp: -6.1 dB\nFilter: ON LP Fc 9000\n");
  open("Include: base.txt\n");
  edited.set_common_preamp_db(-6.3);
  edited.steps = {edited.steps[0], Band{.frequency_hz = 50, .q = 1}, edited.steps[1], Band{.q = 1}};
  EXPECT_EQ(saved().bytes,
            "Preamp: -0.2 dB\nFilter 1: ON PK Fc 50 Hz Gain 0 dB Q 1\nInclude: base.txt\n"
            "Filter 2: ON PK Fc 1000 Hz Gain 0 dB Q 1\n");
  EXPECT_TRUE(saved().notes.empty());
}

TEST_F(PresetSaving, OnlyTheEditedIncludeIsCopiedIn) {
  files.text("parts/deep.txt", "Preamp: -1 dB");
  files.text("parts/base.txt", "By me\nInclude: deep.txt\nChannel: R\nDelay: 1 ms # far");
  open("Include: parts\\base.txt # mine\nFilter: ON LP Fc 9000\n");
  std::get<Delay>(edited.steps[1]).amount = 2;
  EXPECT_EQ(
      saved().bytes,
      "# Copied from parts/base.txt, which is no longer included:\n# mine\n# By me\nInclude: parts/deep.txt\n"
      "Channel: R\nDelay: 2 ms # far\nChannel: all\nFilter: ON LP Fc 9000\n");
  ASSERT_EQ(saved().notes.size(), 1);
  EXPECT_CONTAINS(saved().notes[0], "no longer includes parts/base.txt");
}

TEST_F(PresetSaving, PathsAreAnchoredAnewInAnotherFolder) {
  files.text("sub/base.txt", "Preamp: -1 dB");
  open("Include: sub/base.txt # mine\nConvolution: room.wav\n", {.allows_missing_responses = true});
  EXPECT_EQ(saved("copy.txt").bytes, original.bytes);
  EXPECT_EQ(saved("sub/copy.txt").bytes,
            "Include: base.txt # mine\nConvolution: " + files.path("room.wav") + "\n");
  EXPECT_CONTAINS(saved("sub/base.txt").bytes, "# mine\nPreamp: -1 dB\n");
  EXPECT_CONTAINS(error_from([&] { saved("room.wav"); }), "its own impulse response");
}

TEST_F(PresetSaving, ACopySpellsOutShelvesThatWereReadByTheirCentre) {
  open("Filter 1: ON LS Fc 105 Hz Gain 6 dB Q 0.7\nFilter 2: OFF HS Fc 9000 Hz Gain 1 dB Q 0.7\n",
       {.shelves = ShelfReading::kCentre});
  EXPECT_EQ(saved().bytes, original.bytes);
  EXPECT_EQ(saved("copy.txt").bytes,
            "Filter 1: ON LSC Fc 105 Hz Gain 6 dB Q 0.7\nFilter 2: OFF HSC Fc 9000 Hz Gain 1 dB Q 0.7\n");
}

TEST_F(PresetSaving, WithoutAFileTheEditedCommentsAreWritten) {
  edited = {.comments = {"Mine"}, .steps = {Band{.q = 1}}};
  EXPECT_EQ(saved().bytes, preset_text(edited));
  original = read_preset_or_built_in("flat");
  EXPECT_EQ(saved().bytes, "# Mine\nPreamp: 0 dB\nFilter 1: ON PK Fc 1000 Hz Gain 0 dB Q 1\n");
}

TEST_F(PresetSaving, DeletingEverythingLeavesAPreset) {
  open("My cans\nFilter: ON LP Fc 9000\n");
  edited.steps.clear();
  EXPECT_EQ(saved().bytes, "My cans\nPreamp: 0 dB\n");
}

TEST_F(PresetSaving, Utf16GetsAMarkOnceItCannotBeKnownWithout) {
  std::string title;
  for (int i = 0; i < 30; ++i) title += "\x33\x80";  // One Chinese character.
  const auto utf16 = [](const std::string& ascii) {
    std::string bytes;
    for (const char c : ascii) bytes += {c, '\0'};
    return bytes;
  };
  open(title + utf16("\nPreamp: 1 dB\nFilter: ON PK Fc 100 Hz Gain 1 dB Q 1\n"));
  edited.steps.pop_back();
  EXPECT_EQ(saved().bytes, "\xFF\xFE" + title + utf16("\nPreamp: 1 dB\n"));
}

TEST_F(PresetSaving, WhatCouldNotBeReadBackIsRefused) {
  files.text("base.txt", "Preamp: -1 dB");
  open("Include: base.txt\n" + std::string(kMaxTextFileBytes - 30, ' '));
  edited.add(Band{});
  EXPECT_CONTAINS(error_from([&] { saved(); }), "larger than 4 MiB");
  open("Include: base.txt\n");
  std::filesystem::remove(files.path("base.txt"));
  EXPECT_CONTAINS(error_from([&] { saved(); }), "cannot find \"base.txt\"");
}

}  // namespace
}  // namespace twiddle::test
