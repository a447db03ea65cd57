#include <gtest/gtest.h>

#include "support/process.h"
#include "support/signals.h"

namespace twiddle::test {
namespace {

class ResponseFiles : public testing::Test {
protected:
  std::vector<float> equalized(const Sound& sound, Words options) const {
    options.insert(options.begin(), {"eq", files.sound("in.wav", sound), files.path("out.wav"), "--force"});
    const Outcome done = twiddle_alone(options);
    EXPECT_EQ(done.exit_code, 0) << done.err;
    return read_sound(files.path("out.wav")).samples;
  }

  static void expect_alike(const std::vector<float>& got, const std::vector<float>& wanted) {
    ASSERT_EQ(got.size(), wanted.size());
    EXPECT_LT(decibels(relative_error(std::span(got), std::span(wanted))), -100);
  }

  Scratch files;
};

TEST_F(ResponseFiles, FourChannelsAreTrueStereoAndPresetsGoInARow) {
  const std::string response = files.sound("room.irs", {{0.1F, 0.2F, 0.3F, 0.4F}, 48000, 4});
  const Sound sound{{1, 0, 0, 1}, 48000, 2};
  expect_alike(equalized(sound, {"--preset", response}), {0.1F, 0.2F, 0.3F, 0.4F});
  expect_alike(equalized(sound, {"--preset", response, "--preset", files.text("swap.txt", "Copy: L=R R=L")}),
               {0.2F, 0.1F, 0.4F, 0.3F});
  EXPECT_CONTAINS(twiddle_alone({"response", files.text("line.txt", "Convolution: room.irs")}).err,
                  "true stereo");
}

TEST_F(ResponseFiles, AlignTakesOutTheDelayAndTailLetsItRingOut) {
  const std::string response = files.sound("late.wav", {{0, 0.1F, 1, 0, 0.5F}});
  const Sound sound{{0, 0.8F, 0}};
  expect_alike(equalized(sound, {"--preset", response, "--align"}), {0.08F, 0.8F, 0});
  expect_alike(equalized(sound, {"--preset", response, "--tail"}), {0, 0, 0.08F, 0.8F, 0, 0.4F, 0});
  expect_alike(equalized(sound, {"--preset", response, "--tail", "--align"}), {0.08F, 0.8F, 0, 0.4F, 0});
}

TEST_F(ResponseFiles, AWrittenResponseSoundsAsItsPreset) {
  const std::string preset = files.text("eq.txt", "Channel: L\nFilter: ON LP Fc 900 Hz\nCopy: R=R+0.5*L");
  ASSERT_EQ(twiddle_alone({"response", preset, "-o", files.path("eq.wav")}).exit_code, 0);
  const Sound noise{white_noise(4000, 1), 48000, 2};
  expect_alike(equalized(noise, {"--preset", files.path("eq.wav")}), equalized(noise, {"--preset", preset}));
  EXPECT_NEAR(twiddle_alone({"response", preset, "--channel", "2", "--from", "1"}).column("gain_db").at(0),
              -6.02, 0.01);
  EXPECT_CONTAINS(twiddle_alone({"response", preset, "-o", preset, "--force"}).err, "is an original");
}

TEST_F(ResponseFiles, AWrittenGraphicLineHasThePresetsGain) {
  ASSERT_EQ(twiddle_alone({"response", "loudness", "-o", files.path("line.txt")}).exit_code, 0);
  const std::vector<double> got = twiddle_alone({"response", files.path("line.txt")}).column("gain_db");
  const std::vector<double> wanted = twiddle_alone({"response", "loudness"}).column("gain_db");
  ASSERT_EQ(got.size(), wanted.size());
  for (size_t row = 0; row < got.size(); ++row) EXPECT_NEAR(got[row], wanted[row], 0.1);
  EXPECT_EQ(std::ranges::count(read_bytes(files.path("line.txt")), ';'), 126);
}

TEST_F(ResponseFiles, AGraphicLineOfASurroundMixIsWrittenWithANote) {
  const std::string mix = files.text("mix.txt", "Copy: C=0.5*L+0.5*R\n");
  const Outcome done = twiddle_alone({"response", mix, "--channel", "3", "-o", files.path("line.txt")});
  EXPECT_EQ(done.exit_code, 0);
  EXPECT_CONTAINS(done.err, "one line cannot hold");
}

}  // namespace
}  // namespace twiddle::test
