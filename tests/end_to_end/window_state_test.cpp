#include <gtest/gtest.h>

#include <csignal>

#include "end_to_end/rig.h"

namespace twiddle::test {
namespace {

TEST(WindowState, OnlyAFreshPressReplacesAFile) {
  SoundRig rig;
  const DisplayRig display(rig);
  const std::string theirs = rig.files.text("theirs.txt", "# theirs\n");
  const auto window = rig.start_twiddle({"--demo", "--preset", "speech"});
  display.await_window();
  display.xdotool(
      {"mousemove", "600", "60", "sleep", "0.4", "key", "--delay", "200", "ctrl+s", "sleep", "0.5"});
  display.xdotool({"type", "--delay", "40", theirs});
  display.xdotool({"sleep", "0.3", "keydown", "Return", "sleep", "1.8", "keyup", "Return", "sleep", "0.3"});
  EXPECT_EQ(read_bytes(theirs), "# theirs\n");
  display.xdotool({"key", "--delay", "200", "Return"});
  EXPECT_TRUE(eventually([&] { return read_bytes(theirs).find("Fc 280 Hz") != std::string::npos; }));
}

TEST(WindowState, ANumberThatIsBeingTypedIsSavedToo) {
  SoundRig rig;
  const DisplayRig display(rig);
  const std::string preset = rig.files.text("eq.txt", "Preamp: -3 dB\n");
  const auto window =
      rig.start_twiddle({rig.files.sound("tone.wav", {sine(200, -6, 60)}), "--preset", preset});
  display.await_window();
  display.xdotool({"mousemove", "1194", "237", "sleep", "0.5", "click", "1", "sleep", "0.6"});  // The preamp.
  display.xdotool({"type", "--delay", "80", "--", "-12"});
  display.xdotool({"sleep", "0.3", "key", "--delay", "200", "ctrl+s"});
  EXPECT_TRUE(eventually([&] { return read_bytes(preset) == "Preamp: -12 dB\n"; })) << read_bytes(preset);
}

TEST(WindowState, OddStoredSizesNeverStopAStartAndFlagsAreNotStored) {
  SoundRig rig;
  const DisplayRig display(rig);
  std::filesystem::create_directories(rig.files.path("config/twiddle"));
  const std::string settings =
      rig.files.text("config/twiddle/settings.toml",
                     "version = 1\n[window]\nscale_percent = 2\nwidth = 16000\nheight = 1\n");
  const std::vector<float> tone = sine(200, -6, 5);
  const auto window = rig.start_twiddle({rig.files.sound("tone.wav", {stereo(tone, tone), 48000, 2}),
                                         "--channel", "2", "--phase", "linear", "--duration", "2"});
  EXPECT_EQ(window->wait(15), 0) << window->err();
  EXPECT_CONTAINS(read_bytes(settings), "phase = \"minimum\"");
  EXPECT_EQ(read_bytes(settings).find("channel_index"), std::string::npos);
}

TEST(WindowState, ASleepingWindowEndsWhenItIsAskedTo) {
  SoundRig rig;
  const DisplayRig display(rig);
  const auto window =
      rig.start_twiddle({rig.files.sound("tone.wav", {sine(200, -6, 0.2)}), "--view", "tune"});
  display.await_window();
  display.xdotool({"sleep", "3"});
  window->signal(SIGTERM);
  EXPECT_EQ(window->wait(10), 0);
}

}  // namespace
}  // namespace twiddle::test
