#include <gtest/gtest.h>

#include "support/piano_notes.h"
#include "support/process.h"

namespace twiddle::test {
namespace {

/// Into the folder "keys", in the right channel only. Returns the folder.
std::string recorded_keys(const Scratch& files, const std::vector<int>& notes, double cents = 0) {
  std::filesystem::create_directory(files.path("keys"));
  for (size_t i = 0; i < notes.size(); ++i) {
    const std::vector<float> sound = struck_key(notes[i], cents);
    files.sound(std::string("keys/").append(std::to_string(i)).append(".wav"),
                {stereo(std::vector<float>(sound.size()), sound), kPianoRateHz, 2});
  }
  return files.path("keys");
}

TEST(PianoCommand, MakesACurveThatPitchTunesTo) {
  const Scratch files;
  const std::string tuning = files.path("piano.toml");
  const Outcome piano = twiddle_alone({"piano", recorded_keys(files, {69, 24, 84, 45}), "--a4", "442", "-o",
                                       tuning, "--plot", files.path("curve.png")});
  ASSERT_EQ(piano.exit_code, 0) << piano.err;
  EXPECT_EQ(piano.err, "");
  EXPECT_TRUE(piano.out.starts_with("key,note,inharmonicity,target_cents,target_hz,measured_cents\n1,A0,"));
  const std::vector<double> targets_hz = piano.column("target_hz");
  ASSERT_EQ(targets_hz.size(), 88U);
  EXPECT_EQ(targets_hz[48], 442);
  EXPECT_NEAR(piano.column("measured_cents")[3], 1200 * std::log2(440.0 / 442), 0.1);
  EXPECT_TRUE(std::isnan(piano.column("measured_cents")[4]));
  EXPECT_TRUE(read_bytes(files.path("curve.png")).starts_with("\x89PNG"));

  const std::string tone = files.sound("tone.wav", {sine(targets_hz[87] * std::exp2(30 / 1200.0), -12, 0.5)});
  const Outcome pitch = twiddle_alone({"pitch", tone, "--piano", tuning});
  ASSERT_EQ(pitch.exit_code, 0) << pitch.err;
  EXPECT_CONTAINS(pitch.out, ",C8,");
  EXPECT_NEAR(pitch.column("cents").back(), 30, 0.05);
  EXPECT_EQ(twiddle_alone({"pitch", tone, "--piano", tuning, "--a4", "440"}).exit_code, 2);
  const Outcome later = twiddle_alone({"pitch", tone, "--piano", files.text("later.toml", "version = 2\n")});
  EXPECT_EQ(later.exit_code, 1);
  EXPECT_CONTAINS(later.err, "later.toml as a piano's tuning: a later version");
}

TEST(PianoCommand, NamesWhatItCannotUseAndGoesOn) {
  const Scratch files;
  const Outcome piano =
      twiddle_alone({"piano", recorded_keys(files, {33, 45, 69, 69}, -55), files.text("text.wav", "words"),
                     files.sound("hiss.wav", {white_noise(48000, 1)}),
                     files.sound("long.wav", {std::vector<float>(size_t{61} * 8000), 8000}),
                     files.sound("chord.wav", {mixed(struck_key(60), struck_key(64)), kPianoRateHz})});
  ASSERT_EQ(piano.exit_code, 0) << piano.err;
  for (const char* part : {"text.wav", "hiss.wav is left out: no note", "long.wav is left out: it is longer",
                           "chord.wav is left out: it sounds like a chord", "3.wav is A4, as", "cents flat"})
    EXPECT_CONTAINS(piano.err, part);
  EXPECT_NEAR(piano.column("measured_cents")[48], -55, 0.1);
}

TEST(PianoCommand, SaysWhichKeysToAddAndWritesNothing) {
  const Scratch files;
  const Outcome piano = twiddle_alone({"piano", recorded_keys(files, {57, 69}), "-o", files.path("p.toml")});
  EXPECT_EQ(piano.exit_code, 1);
  EXPECT_CONTAINS(piano.err, "too few keys to fit a curve. Add one from A0 to C2, such as A1.");
  EXPECT_EQ(piano.out, "");
  EXPECT_FALSE(std::filesystem::exists(files.path("p.toml")));
}

TEST(PianoCommand, ReplacesAFileOnlyByForceAndNeverARecording) {
  const Scratch files;
  const std::string keys = recorded_keys(files, {33, 45, 69});
  const std::string old = files.text("old.toml", "old");
  EXPECT_EQ(twiddle_alone({"piano", keys, "-o", old}).exit_code, 1);
  EXPECT_EQ(read_bytes(old), "old");
  EXPECT_EQ(twiddle_alone({"piano", keys, "-o", old, "--force"}).exit_code, 0);
  EXPECT_CONTAINS(read_bytes(old), "version = 1");

  const std::string link = files.path("link.png");
  std::filesystem::create_symlink(files.path("keys/0.wav"), link);
  for (const char* flag : {"-o", "--plot"})
    EXPECT_CONTAINS(twiddle_alone({"piano", keys, flag, link, "--force"}).err, "is an original");
  EXPECT_TRUE(read_bytes(link).starts_with("RIFF"));
}

}  // namespace
}  // namespace twiddle::test
