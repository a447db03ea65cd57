#include "eq/effects.h"

#include <gtest/gtest.h>

#include "eq/band_list.h"
#include "formats/presets/preset_resolver.h"
#include "formats/presets/preset_update.h"
#include "formats/presets/preset_writer.h"
#include "support/scratch.h"
#include "support/signals.h"

namespace twiddle::test {
namespace {

FirMatrix paths_of(const Preset& preset, double rate_hz = 48000) {
  return StreamDesigner({rate_hz, {"L", "R"}}, EqDesigner::Use::kFile)
      .design({preset, Phase::kMinimum, false})
      .filters.wet();
}

FirMatrix paths_with(const Effects& effects, double rate_hz = 48000) {
  Preset preset;
  set_effects(preset, effects);
  return paths_of(preset, rate_hz);
}

/// On the left, for a sound that is as strong on the right as `right` says.
double left_gain_db(const FirMatrix& paths, double right, double hz) {
  return decibels(std::abs(response_at(paths.at(0, 0), hz) + right * response_at(paths.at(0, 1), hz)));
}

TEST(Effects, CrossfeedSendsTheBassAcrossLateAndLeavesTheMiddleAlone) {
  const FirMatrix paths = paths_with({.crossfeed_percent = 100});
  const auto far_over_near = [&](double hz) {
    return response_at(paths.at(1, 0), hz) / response_at(paths.at(0, 0), hz);
  };
  EXPECT_NEAR(decibels(std::abs(far_over_near(30))), -3.5, 0.1);
  EXPECT_LT(decibels(std::abs(far_over_near(5000))), -20);
  EXPECT_NEAR(-1000 * std::arg(far_over_near(200)) / (kTurn * 200), 0.35, 0.05);  // In ms.
  for (const double hz : {50.0, 700.0, 9000.0}) EXPECT_NEAR(left_gain_db(paths, 1, hz), 0, 0.001);
}

TEST(Effects, WidthScalesTheSideAndBalanceLowersOneChannel) {
  EXPECT_NEAR(left_gain_db(paths_with({.width_percent = 50}), -1, 1000), -6.02, 0.01);
  EXPECT_NEAR(left_gain_db(paths_with({.width_percent = 50}), 1, 1000), 0, 0.001);
  EXPECT_LT(left_gain_db(paths_with({.width_percent = 0}), -1, 1000), -140);
  EXPECT_NEAR(left_gain_db(paths_with({.balance_db = 4}), 0, 1000), -4, 0.001);
  EXPECT_NEAR(left_gain_db(paths_with({.balance_db = -4}), 0, 1000), 0, 0.001);
}

TEST(Effects, AnEchoRepeatsOnTime) {
  const std::vector<float> taps = paths_with({{Space::Kind::kEcho, 25, 100}}).at(1, 1);
  EXPECT_NEAR(taps.at(0), 1, 1e-6);
  EXPECT_NEAR(taps.at(4800), 0.5, 1e-6);
  EXPECT_NEAR(taps.at(9600), 0.2, 1e-6);
  EXPECT_EQ(taps.size() - std::ranges::count(taps, 0.0F), 6);
}

TEST(Effects, TheRoomsDecayAsStatedAtAnyRate) {
  for (const auto& [kind, seconds] : {std::pair{Space::Kind::kSmallRoom, 0.45}, {Space::Kind::kHall, 1.9}}) {
    for (const double rate_hz : {16000, 44100}) {
      const FirMatrix paths = paths_with({{kind, 100}}, rate_hz);
      const auto power_at = [&](double start_seconds) {  // In the octave around 700 Hz.
        double power = 0;
        for (const std::vector<float>& taps : paths.paths) {
          const std::span piece = std::span(taps).subspan(start_seconds * rate_hz, 0.1 * rate_hz);
          for (int hz = 500; hz < 1000; hz += 20) power += std::norm(response_at(piece, hz, rate_hz));
        }
        return power;
      };
      EXPECT_NEAR(10 * std::log10(power_at(0.2 * seconds) / power_at(0.7 * seconds)), 30, 3);
      EXPECT_NE(paths.at(0, 0), paths.at(1, 1));
    }
  }
}

TEST(Effects, AnyResponseIsMadeAsLoudAsTheDrySound) {
  const auto file = std::make_shared<const ImpulseResponse>(ImpulseResponse{"/a.wav", 48000, {{0, 0.01F}}});
  const std::vector<float> taps = paths_with({Space::of_file(file, 50)}).at(0, 0);
  EXPECT_NEAR(taps.at(0), 1, 1e-5);
  EXPECT_NEAR(taps.at(1), 1, 1e-5);
}

TEST(Effects, TheyAreSavedAmongAFilesOwnLinesAndKnownAgain) {
  const Scratch files;
  const std::string own = "# Mine\nDevice: Phones\nChannel: L\nFilter 1: ON PK Fc 90 Hz Gain 3 dB Q 1\n";
  const LoadedPreset original = read_preset(files.text("eq.txt", own));
  const Effects effects{{Space::Kind::kHall, 72.5}, 130, 41, -2.5};
  Preset edited = original.preset;
  set_effects(edited, effects);
  const LoadedPreset saved =
      read_preset(files.text("eq.txt", update_preset_text(original, edited, files.path("eq.txt")).bytes));
  EXPECT_EQ(saved.preset.steps, edited.steps);
  EXPECT_EQ(effects_of(saved.preset), effects);
  EXPECT_EQ(band_places(saved.preset).size(), 1);

  set_effects(edited, {});
  const std::string bare = update_preset_text(saved, edited, files.path("eq.txt")).bytes;
  EXPECT_EQ(bare, own);
}

TEST(Effects, ABandMovesToTheMiddleOrTheSideAndBack) {
  const Preset plain{.steps = {Band{.gain_db = 6}, Band{.gain_db = -2}}};
  Preset preset = plain;
  const auto move_band = [&](size_t index, const ChannelChoice& channels) {
    const size_t place = band_places(preset)[index];
    ASSERT_TRUE(can_choose_channels(preset, place));
    Band band = std::get<Band>(preset.steps[place]);
    band.channels = channels;
    replace_band(preset, place, band);
    EXPECT_EQ(parse_preset(preset_text(preset), "eq.txt").preset, preset);
  };
  move_band(0, middle_channel());
  move_band(1, side_channel());
  EXPECT_EQ(preset.all<Copy>().size(), 2);
  EXPECT_NEAR(left_gain_db(paths_of(preset), 1, 1000), 6, 0.001);
  EXPECT_NEAR(left_gain_db(paths_of(preset), -1, 1000), -2, 0.001);
  move_band(0, {});
  move_band(1, {});
  EXPECT_EQ(preset, plain);
}

}  // namespace
}  // namespace twiddle::test
