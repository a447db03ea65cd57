#include <gtest/gtest.h>

#include "support/process.h"
#include "support/signals.h"

namespace twiddle::test {
namespace {

class MeasureFiles : public testing::Test {
protected:
  Sound written_sweep(Words options = {}) const {
    options.insert(options.begin(), {"sweep", files.path("sweep.wav"), "--rate", "16000"});
    EXPECT_EQ(twiddle_alone(options).exit_code, 0);
    return read_sound(files.path("sweep.wav"));
  }

  static constexpr size_t kRowAt1kHz = 271;
  Scratch files;
};

TEST_F(MeasureFiles, TheSweepItselfIsAWireAtAnyLevel) {
  const Sound sweep = written_sweep({"--level", "-30"});
  EXPECT_EQ(sweep.channels, 1);
  EXPECT_NEAR(decibels(std::ranges::max(sweep.samples)), -30, 0.01);
  const Outcome done =
      run({"sh", "-c", R"(cat "$1" | "$0" measure - --level -30)", program(), files.path("sweep.wav")});
  EXPECT_EQ(done.err, "");
  EXPECT_TRUE(done.out.starts_with("frequency_hz,level_db,phase_deg,noise_db,thd_percent\n20.000,"));
  EXPECT_TRUE(done.out.ends_with("\n20000.000,,,,\n"));
  EXPECT_NEAR(done.column("level_db").at(kRowAt1kHz), 0, 0.002);
  EXPECT_EQ(twiddle_alone({"sweep", files.path("sweep.wav")}).exit_code, 1);
}

TEST_F(MeasureFiles, ASavedImpulseResponseReadsAsItsRecording) {
  std::vector<float> heard = written_sweep().samples;
  for (float& sample : heard) sample *= 0.5F;
  const std::string tape = files.sound("tape.wav", {stereo(white_noise(heard.size(), 1), heard), 16000, 2});
  const Outcome swept = twiddle_alone(
      {"measure", tape, "--channel", "2", "-o", files.path("ir.wav"), "--plot", files.path("room.png")});
  EXPECT_NEAR(swept.column("level_db").at(kRowAt1kHz), -6.02, 0.01);
  EXPECT_EQ(read_bytes(files.path("room.png")).substr(1, 3), "PNG");
  const Outcome again = twiddle_alone({"measure", files.path("ir.wav"), "--impulse", "--mic-cal",
                                       files.text("mic.txt", "20 2\n1000 2\n20000 2\n")});
  EXPECT_NEAR(again.column("level_db").at(kRowAt1kHz), -8.02, 0.01);
}

TEST_F(MeasureFiles, DecayHasARowForEachOctave) {
  std::vector<float> taps = white_noise(48000, 1);
  for (size_t n = 0; n < taps.size(); ++n) taps[n] *= std::pow(1e-3, n / 24000.0);
  const Outcome done = twiddle_alone({"measure", files.sound("ir.wav", {taps}), "--impulse", "--decay"});
  EXPECT_TRUE(done.out.starts_with("frequency_hz,edt_s,t20_s,t30_s,c50_db\n63,"));
  EXPECT_NEAR(done.column("t30_s").at(7), 0.5, 0.015);
}

TEST_F(MeasureFiles, ADoubtfulTakeGetsAWarningAndItsCurve) {
  Sound loud = written_sweep();
  for (float& sample : loud.samples) sample = std::clamp(8 * sample, -1.0F, 1.0F);
  const Outcome done = twiddle_alone({"measure", files.sound("loud.wav", loud)});
  EXPECT_EQ(done.exit_code, 0);
  EXPECT_CONTAINS(done.err, "warning: the recording is clipped");
  EXPECT_EQ(done.column("level_db").size(), 479U);
}

TEST_F(MeasureFiles, BadInputIsNamedAndNothingIsWritten) {
  const std::string noise = files.sound("noise.wav", {white_noise(40000, 1), 8000});
  const std::string lengthy =
      files.sound("long.wav", {std::vector<float>(4'808'000), 8000, 1, SF_FORMAT_WAV | SF_FORMAT_PCM_U8});
  const std::string before = read_bytes(noise);
  const std::vector<std::pair<Words, std::string>> faults{
      {{"measure", noise, "-o", files.path("ir.wav"), "--plot", files.path("p.png")}, "no sweep was found"},
      {{"measure", noise, "--channel", "2"}, "has no channel 2"},
      {{"measure", noise, "--impulse", "-o", noise, "--force"}, "is an original"},
      {{"measure", "--preset", noise, "-o", noise, "--force"}, "is an original"},
      {{"measure", lengthy}, "longer than 10 minutes"},
      {{"measure", lengthy, "--impulse"}, "too long for an impulse response"},
  };
  for (const auto& [words, message] : faults) {
    const Outcome done = twiddle_alone(words);
    EXPECT_EQ(done.exit_code, 1);
    EXPECT_EQ(done.out, "");
    EXPECT_CONTAINS(done.err, message);
  }
  EXPECT_EQ(files.file_count(), 2U);
  EXPECT_EQ(read_bytes(noise), before);
  EXPECT_EQ(twiddle_alone({"measure", noise, "-o", "ir.mp3"}).exit_code, 2);
}

}  // namespace
}  // namespace twiddle::test
