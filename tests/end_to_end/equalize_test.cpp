#include <gtest/gtest.h>

#include "end_to_end/rig.h"

namespace twiddle::test {
namespace {

TEST(EqualizeView, ABandDraggedWithTheMouseIsHeardAtTheSpeakers) {
  // In a window of 1280×800, the plot has 20 Hz to 20 kHz from x = 56 to 956, and ±18 dB from y = 96 to 704.
  const auto move_to = [](double gain_db) {
    return Words{"mousemove", "356", std::to_string(std::lround(400 - gain_db * 304 / 18))};
  };
  SoundRig rig;
  const DisplayRig display(rig);
  const auto window =
      rig.start_twiddle({rig.files.sound("tone.wav", {sine(200, -6, 60)}), "--view", "equalize", "--preset",
                         rig.files.text("eq.txt", "Filter: ON PK Fc 200 Hz Gain -3 dB Q 1\n")});
  display.await_window();
  ASSERT_NEAR(rig.await_tone(200, -9), -9, 0.05);

  display.xdotool(move_to(-3));
  display.xdotool({"sleep", "0.4", "mousedown", "1", "sleep", "0.4"});
  for (int gain_db = -4; gain_db >= -12; --gain_db) display.xdotool(move_to(gain_db));
  display.xdotool({"sleep", "0.4", "mouseup", "1"});
  EXPECT_NEAR(rig.await_tone(200, -18), -18, 0.15);

  display.xdotool({"key", "--delay", "200", "ctrl+z"});
  EXPECT_NEAR(rig.await_tone(200, -9), -9, 0.05);
}

void drag_pointer(const DisplayRig& display, std::array<int, 2> from, std::array<int, 2> to) {
  constexpr int kSteps = 4;
  for (int step = 0; step <= kSteps; ++step) {
    display.xdotool({"mousemove", std::to_string(from[0] + (to[0] - from[0]) * step / kSteps),
                     std::to_string(from[1] + (to[1] - from[1]) * step / kSteps), "sleep", "0.1"});
    if (step == 0) display.xdotool({"sleep", "0.8", "mousedown", "1", "sleep", "0.4"});
  }
  display.xdotool({"sleep", "0.4", "mouseup", "1", "sleep", "0.3"});
}

TEST(EqualizeView, BandsPulledOutOfTheCurveMoveTogether) {
  SoundRig rig;
  const DisplayRig display(rig);
  const auto window =
      rig.start_twiddle({rig.files.sound("tones.wav", {mixed(sine(63.2, -12, 60), sine(6320, -12, 60))}),
                         "--view", "equalize"});
  display.await_window();
  ASSERT_NEAR(rig.await_tone(6320, -12), -12, 0.05);
  drag_pointer(display, {206, 400}, {206, 451});
  drag_pointer(display, {806, 400}, {806, 501});
  EXPECT_NEAR(rig.await_tone(6320, -18), -18, 0.15);

  drag_pointer(display, {120, 650}, {900, 420});  // Around both.
  drag_pointer(display, {206, 451}, {206, 501});
  EXPECT_NEAR(rig.await_tone(63.2, -18), -18, 0.15);
  EXPECT_NEAR(rig.await_tone(6320, -21), -21, 0.15);
}

TEST(EqualizeView, SelectingAllLeavesAnotherDevicesBandsAlone) {
  SoundRig rig;
  const DisplayRig display(rig);
  const std::string others = "Device: HD650\nFilter: ON PK Fc 200 Hz Gain -3 dB Q 1.4\n";
  const std::string preset =
      rig.files.text("eq.txt", "Device: speakers\nFilter: ON PK Fc 200 Hz Gain -9 dB Q 1\n" + others);
  const auto window =
      rig.start_twiddle({rig.files.sound("tone.wav", {sine(200, -6, 60)}), "--preset", preset});
  display.await_window();
  ASSERT_NEAR(rig.await_tone(200, -15), -15, 0.05);
  display.xdotool({"sleep", "1", "key", "--delay", "400", "ctrl+a", "Delete"});
  ASSERT_NEAR(rig.await_tone(200, -6), -6, 0.05);
  display.xdotool({"key", "--delay", "200", "ctrl+s"});
  EXPECT_TRUE(eventually([&] { return read_bytes(preset) == "Device: speakers\n" + others; }))
      << read_bytes(preset);
}

TEST(EqualizeView, AnUnsavedCurveComesBackAtTheNextStart) {
  SoundRig rig;
  const DisplayRig display(rig);
  const std::string tone = rig.files.sound("tone.wav", {sine(200, -6, 60)});
  const auto first = rig.start_twiddle({tone, "--view", "equalize"});
  display.await_window();
  display.xdotool(
      {"mousemove", "356", "552", "sleep", "0.5", "click", "--repeat", "2", "--delay", "120", "1"});
  ASSERT_NEAR(rig.await_tone(200, -15), -15, 0.15);
  display.xdotool({"key", "--delay", "200", "ctrl+q"});
  ASSERT_EQ(first->wait(10), 0);
  const auto second = rig.start_twiddle({tone});
  EXPECT_NEAR(rig.await_tone(200, -15), -15, 0.15);
}

TEST(EqualizeView, ATypedBalanceIsHeardAndSaved) {
  SoundRig rig;
  const DisplayRig display(rig);
  const std::string preset = rig.files.text("eq.txt", "Preamp: -1 dB\n");
  const auto window =
      rig.start_twiddle({rig.files.sound("tone.wav", {sine(200, -6, 60)}), "--preset", preset});
  display.await_window();
  ASSERT_NEAR(rig.await_tone(200, -7), -7, 0.05);
  for (const char* y : {"395", "490"})  // Stereo and space, and its Balance.
    display.xdotool({"mousemove", "1190", y, "sleep", "0.4", "click", "1", "sleep", "0.4"});
  display.xdotool({"key", "--delay", "200", "6", "Return", "ctrl+s"});
  EXPECT_NEAR(rig.await_tone(200, -13), -13, 0.05);
  EXPECT_TRUE(eventually([&] { return read_bytes(preset).ends_with("Copy: L=0.501187*L R=R\n"); }));
}

TEST(Play, AnOverloadIsLimitedAndNotClipped) {
  const SoundRig rig;
  const auto player =
      rig.start_twiddle({"play", rig.files.sound("tone.wav", {sine(200, -6, 30)}), "--no-headroom",
                         "--preset", rig.files.text("eq.txt", "Preamp: 18 dB\n")});
  EXPECT_NEAR(rig.await_tone(200, 0), 0, 0.05);  // Clipped, it would read 2 dB more.
  EXPECT_CONTAINS(player->err(), "limiter");
}

TEST(Play, PicksUpASavedPresetAndLowersABoost) {
  const SoundRig rig;
  const std::string preset = rig.files.text("eq.txt", "Preamp: -6 dB\n");
  const auto player =
      rig.start_twiddle({"play", rig.files.sound("tone.wav", {sine(200, -6, 30)}), "--preset", preset});
  ASSERT_NEAR(rig.await_tone(200, -12), -12, 0.05);
  rig.files.text("eq.txt", "Filter: ON PK Fc 200 Hz Gain 9 dB Q 1\n");
  EXPECT_NEAR(rig.await_tone(200, -6), -6, 0.05);
  EXPECT_CONTAINS(player->err(), "gain lowered by 9.00 dB");
}

}  // namespace
}  // namespace twiddle::test
