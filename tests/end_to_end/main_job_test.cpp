#include <gtest/gtest.h>

#include "end_to_end/rig.h"

namespace twiddle::test {
namespace {

/// Where `hz` lies between two pixels on an axis from 20 Hz to 20 kHz.
double audible_pixel(double hz, double at_20_hz, double at_20_khz) {
  return at_20_hz + (at_20_khz - at_20_hz) * std::log10(hz / 20) / 3;
}

TEST(MainJob, AToneInTheMicrophoneShowsAtItsPlaceInTheWindow) {
  // The plots in a window of 1280×800.
  constexpr int kLeft = 56;
  constexpr int kRight = 944;
  constexpr int kSpectrumTop = 96;
  constexpr int kSpectrumBottom = 358;
  constexpr int kSpectrogramTop = 394;
  constexpr int kSpectrogramBottom = 752;
  SoundRig rig;
  const DisplayRig display(rig);
  const auto window = rig.start_twiddle({"--view", "analyze"});
  display.await_window();

  for (const double hz : {440.0, 6000.0}) {
    const auto tone = rig.play_tone(hz, -30);
    int row = 0;
    const double wanted_row = audible_pixel(hz, kSpectrogramBottom, kSpectrogramTop);
    EXPECT_TRUE(eventually([&] {
      const DisplayRig::Picture picture = display.picture();
      row = kSpectrogramTop;
      for (int y = kSpectrogramTop; y < kSpectrogramBottom; ++y) {
        if (picture.brightness(kRight - 60, y) > picture.brightness(kRight - 60, row)) row = y;
      }
      return std::abs(row + 0.5 - wanted_row) <= 1.5;
    })) << "row "
        << row << " for " << hz << " Hz, not " << wanted_row;

    // From 0 dB at the top to -120 dB: the peak crosses -36 dB at the tone, and nowhere else.
    const DisplayRig::Picture picture = display.picture();
    std::vector<int> lit;
    for (int x = kLeft; x < kRight; ++x) {
      if (picture.brightness(x, kSpectrumTop + (kSpectrumBottom - kSpectrumTop) * 36 / 120) > 90)
        lit.push_back(x);
    }
    ASSERT_FALSE(lit.empty());
    EXPECT_NEAR(lit.front(), audible_pixel(hz, kLeft, kRight), 4);
    EXPECT_NEAR(lit.back(), audible_pixel(hz, kLeft, kRight), 4);
  }
}

TEST(MainJob, AFileReachesTheSpeakersAtItsPitchAndTheEqualizedLevel) {
  const SoundRig rig;
  const auto player =
      rig.start_twiddle({"play", rig.files.sound("song.wav", {sine(200, -6, 20, 44100), 44100}), "--preset",
                         rig.files.text("cut.txt", "Filter: ON PK Fc 200 Hz Gain -9 dB Q 2\n")});
  EXPECT_NEAR(rig.await_tone(200, -15), -15, 0.05);
}

TEST(MainJob, AFilePlaysToItsLastSample) {
  const SoundRig rig;
  std::vector<float> clicks(24000);
  clicks.front() = 0.25F;
  clicks.back() = 0.5F;
  const auto recorder = rig.record();
  ASSERT_EQ(rig.start_twiddle({"play", rig.files.sound("clicks.wav", {clicks})})->wait(), 0);
  pause_seconds(0.2);
  std::vector<float> heard = SoundRig::samples_of(*recorder);
  std::erase_if(heard, [](float sample) { return std::abs(sample) < 1e-4; });
  EXPECT_EQ(heard, (std::vector{0.25F, 0.5F}));
}

TEST(MainJob, SpectrumMeasuresTheMicrophoneChosenByPartOfItsName) {
  const SoundRig rig;
  const auto tone = rig.play_tone(1500, -12);
  ASSERT_NEAR(rig.await_tone(1500, -12, 8, "room"), -12, 0.05);
  const Outcome outcome = run(
      {program(), "spectrum", "--input", "yet", "--duration", "1", "--window", "flat-top"}, rig.environment);
  const std::vector<double> levels_db = outcome.column("level_db");
  const size_t peak = std::ranges::max_element(levels_db) - levels_db.begin();
  EXPECT_NEAR(outcome.column("frequency_hz")[peak], 1500, 6);
  EXPECT_NEAR(levels_db[peak], -12, 0.3);
}

TEST(MainJob, DevicesHaveTheirDesktopNamesAndAnUnknownOneGetsTheChoices) {
  const SoundRig rig;
  const Outcome list = run({program(), "devices"}, rig.environment);
  EXPECT_CONTAINS(list.out, "input,Yeti,yes,2,48000,PulseAudio,mic\n");
  EXPECT_EQ(list.err, "");
  const Outcome unknown = run({program(), "spectrum", "--input", "kazoo"}, rig.environment);
  EXPECT_EQ(unknown.exit_code, 1);
  EXPECT_CONTAINS(unknown.err, "no input is named \"kazoo\". Choose from \"Yeti\"");
}

TEST(MainJob, ADisplayWithoutOpenGlGetsOneLineWithTheWayOut) {
  SoundRig rig;
  const DisplayRig display(rig, {"-extension", "GLX"});
  const Outcome outcome = run({program(), "--duration", "5"}, rig.environment);
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_CONTAINS(outcome.err, "OpenGL 3.3");
  EXPECT_EQ(std::ranges::count(outcome.err, '\n'), 1);
}

}  // namespace
}  // namespace twiddle::test
