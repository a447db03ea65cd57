#include <gtest/gtest.h>

#include "end_to_end/rig.h"

namespace twiddle::test {
namespace {

double rms_db_between(const std::vector<float>& sound, double from_seconds, double to_seconds) {
  double squares = 0;
  for (auto n = static_cast<size_t>(from_seconds * 48000); n < to_seconds * 48000; ++n)
    squares += sound[n] * sound[n];
  return 10 * std::log10(squares / ((to_seconds - from_seconds) * 48000));
}

TEST(AnalyzeView, ASelectedPauseIsLearntAndTheExportIsCleaner) {
  // Ten seconds across the waveform, from x = 56 to 944: noise alone for the first three and the last two.
  std::vector<float> clean = joined(std::vector<float>(144000), mixed(sine(440, -20, 5), sine(1320, -30, 5)));
  clean.resize(480000);
  const std::vector<float> noisy = mixed(clean, white_noise(clean.size(), 1, 0.01F));
  SoundRig rig;
  const DisplayRig display(rig);
  const std::string input = rig.files.sound("talk.wav", {noisy});
  const auto window = rig.start_twiddle({input});
  display.await_window();
  const auto click = [&](const char* x, const char* y) {
    display.xdotool({"mousemove", x, y, "sleep", "0.5", "mousedown", "1", "sleep", "0.2", "mouseup", "1",
                     "sleep", "0.6"});
  };
  display.xdotool({"mousemove", "80", "365", "sleep", "1", "mousedown", "1", "sleep", "0.4", "mousemove",
                   "280", "365", "sleep", "0.4", "mouseup", "1"});
  click("1150", "116");  // Learn this noise.
  display.xdotool({"mousemove", "550", "24"});
  ASSERT_TRUE(
      eventually([&] { return display.picture().brightness(1238, 148) > 120; }));  // Reduce noise is on.
  click("1220", "752");                                                            // Export.
  display.xdotool({"key", "--delay", "200", "Return"});
  const std::string output = rig.files.path("talk (cleaned).wav");
  ASSERT_TRUE(eventually([&] { return std::filesystem::exists(output); }, 30));

  const std::vector<float> cleaned = read_sound(output).samples;
  ASSERT_EQ(cleaned.size(), noisy.size());
  EXPECT_LT(rms_db_between(cleaned, 8.5, 9.8), rms_db_between(noisy, 8.5, 9.8) - 15);
  EXPECT_NEAR(tone_level_db(std::span(cleaned).subspan(192000, 96000), 440), -20, 0.1);
  EXPECT_LT(decibels(relative_error(cleaned, clean)), decibels(relative_error(noisy, clean)) - 10);
  EXPECT_EQ(read_sound(input).samples, noisy);
}

}  // namespace
}  // namespace twiddle::test
