#include <gtest/gtest.h>

#include <random>

#include "eq/sections.h"
#include "formats/presets/preset_reader.h"
#include "formats/presets/preset_writer.h"
#include "support/scratch.h"

namespace twiddle::test {
namespace {

Preset parsed(const std::string& text) {
  return parse_preset(text, "eq.txt").preset;
}

TEST(PresetText, EveryWayOfWritingOneBandReadsTheSame) {
  const std::vector<Band> wanted{{.frequency_hz = 2500, .gain_db = -3.5, .q = 1.4}};
  std::string utf16 = "\xFF\xFE";
  for (const char c : std::string("Filter: ON PK Fc 2500 Hz Gain -3.5 dB Q 1.4\r\n")) utf16 += {c, '\0'};
  const std::string table = "Number\tEnabled\tControl\tType\tFrequency(Hz)\tGain(dB)\tQ\tBandwidth(Hz)\n";
  const std::vector<std::string> texts{
      utf16,
      "\uFEFFfilter\t1:on pk fc 2.5kHz gain -3,5db q 1,4 # by ear",
      "Kopfh\366rer\rFilter 2: ON PEQ Fc 2\240500 H z Gain -3.5 dB Q 1.4",
      "Filter: ON Modal Fc 2.500 Hz Gain −3.5 dB Q 1.4 T60 target 100 ms",
      "Filter Settings file\nFilter: ON PK Fc 2,500.0 Hz Gain -3.5 dB Q 1.4\nFilter: ON None",
      table + "1\tTrue\tAuto\tPK\t2500\t-3.50\t1.400\t1786\n2 True Auto None",
      ("Number, Enabled, Control, Type, Frequency(Hz), Gain(dB), Q, \n"
       "1, True, Auto, PK, 2500,0, -3,50, 1,400, \n2, True, Auto, None, "),
      ("Number,Enabled,Control,Type,Frequency(Hz),Gain(dB),Q\n"
       "1,True,Auto,PK,2500,\"-3,5\",1.4\n2,True,Auto,None,,,"),
      "Number;Enabled;Control;Type;Frequency(Hz);Gain(dB);Q\n1;True;Auto;PK;2500;-3,5;1,4",
      "Number;Enabled;Control;Type;Frequency(Hz);Gain(dB);Q\n1,0;True;;PK;2 500,0;-3,5;1,4",
      "Number,Enabled,Control,Type,Frequency(Hz),Gain(dB),Q\n1.0,True,Auto,PK,2500 Hz,-3.5 dB,1.4",
      table + "1\tTrue\tAuto\tPK\t\t2500\t-3.5 1.4"};
  for (const std::string& text : texts) {
    EXPECT_EQ(parsed(text).all<Band>(), wanted) << text;
  }
}

TEST(PresetText, NoRowOfATableIsPassedOverOrShifted) {
  const std::string header = "Number,Enabled,Control,Type,Frequency(Hz),Gain(dB),Q,Bandwidth(Hz)\n";
  EXPECT_CONTAINS(error_from([&] { parsed(header + "1,True,Auto,PK,100,,2,50"); }), "needs a gain");
  EXPECT_CONTAINS(error_from([&] { parsed(header + "1,True,Auto,PK,,3,2,50"); }), "needs a frequency");
  EXPECT_CONTAINS(error_from([&] { parsed(header + "1,True,Auto,PK,100,3,,50"); }), "needs a width");
  for (const char* row : {"1.0,True,Auto,HP,30", "1,0;True;Auto;HP;30"}) {
    EXPECT_EQ(parsed(header + row).all<Band>(),
              (std::vector<Band>{{.type = FilterType::kLowCut, .frequency_hz = 30, .q = kButterworthQ}}));
  }
}

TEST(PresetText, ShelvesHaveTheGainsThatEqualizerApoGives) {
  const auto gain_at_105_hz = [](const std::string& type, ShelfReading reading) {
    const Band band = parse_preset("Filter: ON " + type + " Fc 105 Hz Gain 6 dB Q 0.7", "eq.txt", {reading})
                          .preset.all<Band>()[0];
    return sections_of(band, 48000)[0].gain_db_at(105, 48000);
  };
  EXPECT_NEAR(gain_at_105_hz("LSC", ShelfReading::kCorner), 3.000, 0.001);
  EXPECT_NEAR(gain_at_105_hz("LS Q", ShelfReading::kCorner), 3.000, 0.001);
  EXPECT_NEAR(gain_at_105_hz("LS", ShelfReading::kCorner), 3.963, 0.001);
  EXPECT_NEAR(gain_at_105_hz("LS", ShelfReading::kCentre), 3.000, 0.001);
}

TEST(PresetText, ALineThatWouldChangeTheSoundUnnoticedIsRefused) {
  for (const char* line :
       {"Filter: ON PK Fc 100 Hz Gain 3 dB", "Filter: ON PK Fc 100 Hz Gain nan dB Q 1",
        "Fliter 2: ON PK Fc 100 Hz Gain 1 dB Q 1", "Filter: ON IIR Order 1 Coefficients 1 0 1 -1.1",
        "Copy: L=0.5", "Copy: L=L-R", "Copy: L=X", "Copy: L", "Else:", "If: true", "Stage: late",
        "VSTPlugin: Library a.dll", "Channel: X", "Delay: 3", "GraphicEQ: 20 1 30 2", "Convolution: gone.wav",
        "Preamp: loud"}) {
    EXPECT_CONTAINS(error_from([&] { parsed(std::string("Preamp: 0 dB\n") + line); }), "eq.txt:2: ");
  }
  EXPECT_CONTAINS(error_from([] { parsed("Dear diary"); }), "no equalizer settings");
  std::string many;
  for (size_t i = 0; i <= kMaxBands; ++i) many += "Filter: ON LP Fc 100 Hz\n";
  EXPECT_CONTAINS(error_from([&] { parsed(many); }), "the limit");
}

TEST(PresetText, AnotherProgramsFileIsNamedAsSuch) {
  const std::vector<std::pair<const char*, const char*>> files{
      {"Peace", "[General]\nPreAmp=-3\n[Frequencies]\nFrequency1=60\n"},
      {"EasyEffects", "{\n  \"output\": {\n    \"equalizer#0\": {}\n  }\n}"},
      {"CamillaDSP", "filters:\n  low:\n    type: Gain\npipeline:\n  - type: Filter\n    channel: 1\n"},
      {"Audacity", "FilterCurve:f0=\"100\" v0=\"3\""}};
  for (const auto& file : files) EXPECT_CONTAINS(error_from([&] { parsed(file.second); }), file.first);
  EXPECT_EQ(parsed("# [Gains] from Peace\nFilters:\nPreamp: 1 dB").common_preamp_db(), 1);
}

TEST(PresetText, APathFromElsewhereFindsTheFileBesideThePreset) {
  const Scratch files;
  files.sound("Room.wav", {{0.5F}});
  files.text("base.txt", "Preamp: -1 dB");
  const LoadedPreset loaded = read_preset(
      files.text("eq.txt", "Convolution: D:\\Audio\\room.wav\nInclude: \"/home/someone/base.txt\""));
  EXPECT_EQ(loaded.preset.all<Convolution>().at(0).response->source, files.path("Room.wav"));
  EXPECT_EQ(loaded.preset.common_preamp_db(), -1);
  ASSERT_EQ(loaded.notes.size(), 2);
  EXPECT_CONTAINS(loaded.notes[0], "Room.wav beside the preset");
}

TEST(PresetText, IncludeFollowsWindowsPathsAndRestoresTheChannels) {
  const Scratch files;
  files.text("Sub/Inner.txt", "Preamp: -1 dB\nChannel: R\nPreamp: -2 dB");
  const Preset preset =
      read_preset(files.text("outer.txt", "Channel: L\nInclude: sub\\inner.TXT\nPreamp: -3 dB")).preset;
  EXPECT_EQ(preset.all<Preamp>(), (std::vector<Preamp>{{-1, {{"L"}}}, {-2, {{"R"}}}, {-3, {{"L"}}}}));
  EXPECT_CONTAINS(error_from([&] { read_preset(files.text("loop.txt", "Include: loop.txt")); }),
                  "loop.txt:1: ");
}

TEST(PresetText, WhatIsWrittenReadsBackTheSame) {
  std::mt19937 random(1);
  const auto between = [&](double low, double high) {
    const double scale = std::pow(10, random() % 7);
    return std::round(std::uniform_real_distribution(low, high)(random) * scale) / scale;
  };
  const std::vector<ChannelChoice> choices{{}, {}, {{"L"}}, {{"R", "3", "SUB"}}};
  for (int round = 0; round < 200; ++round) {
    Preset preset{.comments = {"100% ## é"}, .steps = {Preamp{between(-20, 5), choices[random() % 4]}}};
    for (size_t count = random() % 8; count > 0; --count) {
      Band band{.type = kFilterTypes[random() % 8].value,
                .enabled = random() % 5 > 0,
                .frequency_hz = between(1, random() % 2 == 0 ? 24 : 20000),
                .channels = choices[random() % 4]};
      if (has_gain(band.type)) band.gain_db = between(-34, 30);
      if (is_cut(band.type)) band.cut_order = std::max<int>(random() % 9 * 2, 1);
      if (band.cut_order == 2)
        (is_shelf(band.type) || random() % 2 == 0 ? band.q : band.width_octaves.emplace()) = between(1, 5);
      preset.add(band);
    }
    preset.add(Band{
        .type = FilterType::kCoefficients, .numerator = {between(-1, 1), 1e-9}, .denominator = {1, -0.5}});
    preset.add(GraphicCurve{{{between(10, 99), between(-9, 9)}, {between(100, 9999), between(-9, 9)}},
                            choices[random() % 4]});
    preset.add(Delay{between(0, 100), random() % 2 == 0, choices[random() % 4]});
    ASSERT_EQ(parsed(preset_text(preset)), preset) << preset_text(preset);
  }
}

}  // namespace
}  // namespace twiddle::test
