#include <gtest/gtest.h>

#include <semaphore>

#include "base/text_encoding.h"
#include "eq/signal_flow.h"
#include "formats/presets/preset_watcher.h"
#include "formats/presets/preset_writer.h"
#include "formats/presets/referenced_files.h"
#include "support/scratch.h"

namespace twiddle::test {
namespace {

namespace fs = std::filesystem;

const PresetReading kLenient{.allows_missing_responses = true};

TEST(PresetFiles, AMissingResponseKeepsItsPlaceAndChangesNoSound) {
  const Scratch files;
  files.text("broken.wav", "not sound");
  const std::string path =
      files.text("eq.txt", "Preamp: -3 dB\nConvolution: ir\\Take #2.wav # hall\nConvolution: broken.wav\n");
  EXPECT_CONTAINS(error_from([&] { read_preset(path); }), "eq.txt:2: cannot find \"ir\\Take #2.wav\"");

  const LoadedPreset loaded = read_preset(path, kLenient);
  EXPECT_EQ(loaded.files,
            (std::vector<fs::path>{path, files.path("ir/Take #2.wav"), files.path("broken.wav")}));
  ASSERT_EQ(loaded.preset.all<Convolution>().size(), 2);
  EXPECT_TRUE(loaded.preset.all<Convolution>()[1].response->is_missing());
  EXPECT_EQ(preset_text(loaded.preset, files.path()),
            "Preamp: -3 dB\nConvolution: ir/Take #2.wav\nConvolution: broken.wav\n");
  MadeRooms rooms(48000);
  EXPECT_TRUE(signal_flow(loaded.preset, {"L", "R"}, rooms).outputs[0].room.responses.empty());
}

TEST(PresetFiles, TwoReadingsAreEqualUntilTheResponseChanges) {
  const Scratch files;
  files.sound("room.wav", {{1, 0.5}});
  const Preset first = read_preset(files.text("eq.txt", "Convolution: room.wav")).preset;
  EXPECT_EQ(read_preset(files.path("./eq.txt")).preset, first);
  files.sound("room.wav", {{1, 0.25}});
  EXPECT_NE(read_preset(files.path("eq.txt")).preset, first);
}

TEST(PresetFiles, AResponseOfAnyNameIsFoundAgainEvenAfterItWasMissing) {
  const Scratch files;
  for (const char* name :
       {"a#b.wav", "Take #2.wav", "a.wav # b.wav", "#1.wav", " lead.wav", "trail.wav ", "back\\slash.wav",
        "caf\xE9.wav", "café.wav", "two\nlines.wav", "\"quoted\"", "file:100%41.wav", "bare"}) {
    const std::string path = files.sound(name, {{1, 0.5}});
    const Preset preset{.steps = {Convolution{read_impulse_response(path)}}};
    const std::vector texts{preset_text(preset), preset_text(preset, files.path())};
    for (const std::string& text : texts) {
      EXPECT_TRUE(is_utf8(text)) << text;
      EXPECT_EQ(parse_preset(text, files.path("eq.txt")).preset, preset) << text;
    }
    fs::remove(path);
    for (const std::string& text : texts)
      EXPECT_EQ(parse_preset(text, files.path("eq.txt"), kLenient).files.back(), path) << text;
  }
}

TEST(PresetFiles, AWatchedPresetReturnsWithTheFileThatItMissed) {
  const Scratch files;
  std::counting_semaphore<> calls{0};
  const auto is_called = [&] { return calls.try_acquire_for(std::chrono::seconds(10)); };
  PresetWatcher watcher;
  EXPECT_FALSE(watcher.poll());
  watcher = PresetWatcher(
      {files.text("eq.txt", "Preamp: -1 dB")}, [&] { return read_preset(files.path("eq.txt")); },
      [&] { calls.release(); });

  fs::rename(files.text("new.txt", "Include: parts/more.txt"), files.path("eq.txt"));
  ASSERT_TRUE(is_called());
  EXPECT_CONTAINS(error_from([&] { watcher.poll(); }), "eq.txt:1: cannot find");
  EXPECT_FALSE(watcher.poll());

  files.text("ready/more.txt", "Preamp: -2 dB");
  fs::rename(files.path("ready"), files.path("parts"));
  ASSERT_TRUE(is_called());
  EXPECT_EQ(watcher.poll().value().preset.common_preamp_db(), -2);
  EXPECT_FALSE(watcher.poll());
}

TEST(PresetLimits, RefuseJustWhatWouldNotReadBack) {
  const auto missing =
      std::make_shared<const ImpulseResponse>(ImpulseResponse{.source = "/no/such/room.wav"});
  const Band steep{.type = FilterType::kLowCut, .cut_order = 16};
  const auto iir = [](double pole) {
    return Band{.type = FilterType::kCoefficients, .numerator = {1, 0}, .denominator = {1, pole}};
  };
  const GraphicCurve dense{GainPoints(65536, {1000.0 / 3, 1.0 / 3})};
  // Each pair lies on either side of one limit.
  const std::vector<std::pair<Preset, Preset>> pairs{
      {{.steps = std::vector<Step>(64, Convolution{missing})},
       {.steps = std::vector<Step>(65, Convolution{missing})}},
      {{.steps = std::vector<Step>(128, steep)}, {.steps = std::vector<Step>(129, steep)}},
      {{.steps = {Preamp{-120}}}, {.steps = {Preamp{-120.1}}}},
      {{.steps = {Preamp{0, {{"99"}}}}}, {.steps = {Preamp{0, {{"100"}}}}}},
      {{.steps = {Band{.frequency_hz = 0.01}}}, {.steps = {Band{.frequency_hz = 0.009}}}},
      {{.steps = {Band{.gain_db = 120}}}, {.steps = {Band{.gain_db = NAN}}}},
      {{.steps = {Band{.enabled = false, .q = 10000}}}, {.steps = {Band{.enabled = false, .q = 10001}}}},
      {{.steps = {Band{.width_octaves = 20}}},
       {.steps = {Band{.type = FilterType::kLowShelf, .width_octaves = 1}}}},
      {{.steps = {steep}}, {.steps = {Band{.type = FilterType::kLowCut, .cut_order = 5}}}},
      {{.steps = {iir(0.99)}}, {.steps = {iir(1)}}},
      {{.steps = {GraphicCurve{{{20, 1}}}}}, {.steps = {GraphicCurve{}}}},
      {{.steps = {dense}}, {.steps = {dense, dense}}},
      {{.steps = {Delay{20000}}}, {.steps = {Delay{20001}}}},
      {{.steps = {Delay{8e6, true}}}, {.steps = {Delay{-1, true}}}}};
  const auto reads_back = [](const Preset& preset) {
    const Scratch files;
    try {
      return read_preset(files.text("eq.txt", preset_text(preset)), kLenient).preset == preset;
    } catch (const PresetError&) {
      return false;
    }
  };
  for (size_t i = 0; i < pairs.size(); ++i) {
    SCOPED_TRACE(i);
    EXPECT_TRUE(reads_back(pairs[i].first));
    EXPECT_NO_THROW(require_within_limits(pairs[i].first));
    EXPECT_FALSE(reads_back(pairs[i].second));
    EXPECT_THROW(require_within_limits(pairs[i].second), std::runtime_error);
  }
  EXPECT_CONTAINS(error_from([&] { require_within_limits(pairs[0].second); }),
                  "more than 64 impulse responses");
}

TEST(PresetLimits, ALineBreakInACommentStartsNoCommand) {
  EXPECT_EQ(preset_text({.comments = {"one\nPreamp: 9 dB"}}), "# one\n# Preamp: 9 dB\n");
}

}  // namespace
}  // namespace twiddle::test
