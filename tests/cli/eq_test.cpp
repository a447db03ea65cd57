#include <gtest/gtest.h>

#include "support/process.h"
#include "support/signals.h"

namespace twiddle::test {
namespace {

class EqCommand : public testing::Test {
protected:
  Outcome equalize(const std::string& in, const std::string& out, const std::string& preset,
                   const Words& more = {}) {
    Words words{"eq", in, files_.path(out), "--preset", files_.text("preset.txt", preset)};
    words.insert(words.end(), more.begin(), more.end());
    return twiddle_alone(words);
  }

  std::string encoded(const std::string& name, Words options) {
    options.insert(options.begin(), {"ffmpeg", "-v", "error", "-i", tone_});
    options.push_back("file:" + files_.path(name));
    EXPECT_EQ(run(options).exit_code, 0);
    return files_.path(name);
  }

  Scratch files_;
  std::string tone_ =
      files_.sound("tone.wav", {sine(1000, -6, 2, 44100), 44100, 1, SF_FORMAT_WAV | SF_FORMAT_PCM_16});
};

TEST_F(EqCommand, WritesEveryKindOfFileAtTheRightLevel) {
  for (const char* name : {"a.wav", "a.rf64", "a.aiff", "a.flac", "a.ogg", "a.opus", "a.mp3"}) {
    ASSERT_EQ(
        equalize(tone_, name, "Filter: ON PK Fc 1000 Hz Gain -9 dB Q 1", {"--phase", "linear"}).exit_code, 0)
        << name;
    const Sound sound = read_sound(files_.path(name));
    EXPECT_NEAR(tone_level_db(sound.samples, 1000, sound.rate_hz), -15, 0.2) << name;
    EXPECT_NEAR(sound.samples.size(), 2 * sound.rate_hz, 1) << name;
  }
}

TEST_F(EqCommand, AFlatPresetKeepsEveryBit) {
  for (const int subtype : {SF_FORMAT_PCM_U8, SF_FORMAT_PCM_16, SF_FORMAT_PCM_24, SF_FORMAT_PCM_32}) {
    const std::string in = files_.sound("in.wav", {white_noise(5000, 1), 48000, 2, SF_FORMAT_WAV | subtype});
    equalize(in, "out.wav", "Preamp: 0 dB", {"--force"});
    EXPECT_TRUE(read_bytes(files_.path("out.wav")) == read_bytes(in)) << subtype;
  }
}

TEST_F(EqCommand, DitherCarriesAToneBelowTheLastBit) {
  equalize(tone_, "out.wav", "Preamp: -100 dB");
  EXPECT_NEAR(tone_level_db(read_sound(files_.path("out.wav")).samples, 1000, 44100), -106, 0.5);
}

TEST_F(EqCommand, OverloadSaturatesAndHeadroomAvoidsIt) {
  EXPECT_CONTAINS(equalize(tone_, "loud.flac", "Preamp: 12 dB").err, "--headroom");
  const std::vector<float> loud = read_sound(files_.path("loud.flac")).samples;
  EXPECT_NEAR(decibels(loud[11]), 0, 0.001);
  EXPECT_GT(loud[11], 0);
  equalize(tone_, "clean.flac", "Preamp: 12 dB", {"--headroom"});
  EXPECT_NEAR(tone_level_db(read_sound(files_.path("clean.flac")).samples, 1000, 44100), 0, 0.01);
}

TEST_F(EqCommand, KeepsTagsThatLibsndfileDoesNotKnow) {
  for (const std::string extension : {".flac", ".mp3"}) {
    equalize(encoded("tagged" + extension, {"-metadata", "composer=Dvořák"}), "out" + extension,
             "Preamp: -1 dB");
    EXPECT_CONTAINS(read_bytes(files_.path("out" + extension)), "Dvořák");
    EXPECT_NEAR(tone_level_db(read_sound(files_.path("out" + extension)).samples, 1000, 44100), -7, 0.6);
  }
}

TEST_F(EqCommand, FfmpegReadsTheRestOrIsAskedFor) {
  const std::string odd_name = encoded("-i concat:a|b $x.m4a", {});
  ASSERT_EQ(equalize(odd_name, "out.wav", "Preamp: 0 dB").exit_code, 0);
  EXPECT_NEAR(read_sound(files_.path("out.wav")).samples.size(), 88200, 2048);
  EXPECT_CONTAINS(twiddle_alone({"spectrum", odd_name}, {{"PATH", files_.path()}}).err, "install ffmpeg");
}

TEST_F(EqCommand, AFailureLeavesNothingAndHarmsNothing) {
  const std::string whole = read_bytes(encoded("whole.flac", {}));
  const std::string damaged = files_.text("cut.flac", whole.substr(0, whole.size() / 2));
  const std::string keep = files_.text("keep.wav", "precious");
  EXPECT_CONTAINS(equalize(tone_, "keep.wav", "Preamp: -1 dB").err, "--force");
  const size_t file_count = files_.file_count();
  EXPECT_CONTAINS(equalize(damaged, "keep.wav", "Preamp: -1 dB", {"--force"}).err, "cut.flac is damaged");
  const Outcome full_disk = run({"sh", "-c", "ulimit -f 8; exec \"$@\"", "sh", program(), "eq", tone_, keep,
                                 "--preset", "soft", "--force"});
  EXPECT_EQ(full_disk.exit_code, 1);
  EXPECT_EQ(read_bytes(keep), "precious");
  EXPECT_EQ(files_.file_count(), file_count);
}

TEST_F(EqCommand, OnlyForceWritesThroughADanglingLinkAndTheLinkStays) {
  std::filesystem::create_symlink("real.wav", files_.path("link.wav"));
  EXPECT_CONTAINS(equalize(tone_, "link.wav", "Preamp: -1 dB").err, "--force");
  EXPECT_EQ(equalize(tone_, "link.wav", "Preamp: -1 dB", {"--force"}).exit_code, 0);
  EXPECT_TRUE(std::filesystem::is_symlink(files_.path("link.wav")));
  EXPECT_NEAR(tone_level_db(read_sound(files_.path("real.wav")).samples, 1000, 44100), -7, 0.01);
}

TEST_F(EqCommand, ResponseReportsEachChannel) {
  const std::string preset = files_.text("p.txt", "Channel: R\nPreamp: -4 dB\nDelay: 48 samples");
  EXPECT_NEAR(twiddle_alone({"response", preset}).column("gain_db").at(0), 0, 0.001);
  const Outcome right = twiddle_alone({"response", preset, "--channel", "2"});
  EXPECT_NEAR(right.column("gain_db").at(0), -4, 0.001);
  EXPECT_NEAR(right.column("phase_deg").at(0), -360 * 20 * 0.001, 0.01);
}

}  // namespace
}  // namespace twiddle::test
