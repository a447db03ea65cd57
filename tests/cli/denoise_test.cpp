#include <gtest/gtest.h>

#include "support/process.h"
#include "support/signals.h"

namespace twiddle::test {
namespace {

class DenoiseCommand : public testing::Test {
protected:
  Outcome denoise(const std::string& in, const Words& more = {}) {
    Words words{"denoise", in, out_, "--force"};
    words.insert(words.end(), more.begin(), more.end());
    return twiddle_alone(words);
  }

  Scratch files_;
  std::vector<float> clean_ = joined(std::vector<float>(48000), sine(440, -20, 2));
  std::vector<float> noisy_ = mixed(clean_, white_noise(clean_.size(), 1, 0.01F));
  std::string in_ = files_.sound("in.wav", {noisy_});
  std::string out_ = files_.path("out.wav");
};

TEST_F(DenoiseCommand, ComesCloserWithASpanAFileOrNoSample) {
  const std::string room = files_.sound("room.wav", {white_noise(384000, 2, 0.01414F), 96000, 2});
  for (const Words& more : {Words{"--noise", "0.1:0.9"}, Words{"--noise", room}, Words{}}) {
    ASSERT_EQ(denoise(in_, more).exit_code, 0);
    const std::vector<float> cleaned = read_sound(out_).samples;
    ASSERT_EQ(cleaned.size(), clean_.size());
    EXPECT_LT(decibels(relative_error(cleaned, clean_) / relative_error(noisy_, clean_)), -14);
  }
}

TEST_F(DenoiseCommand, FindsEachFilesOwnNoise) {
  const std::string louder = files_.sound("louder.wav", {mixed(noisy_, noisy_)});
  ASSERT_EQ(twiddle_alone({"denoise", in_, louder, files_.path("clean/")}).exit_code, 0);
  const std::vector<float> soft = read_sound(files_.path("clean/in.wav")).samples;
  EXPECT_LT(decibels(relative_error(soft, clean_) / relative_error(noisy_, clean_)), -14);
  EXPECT_LT(decibels(relative_error(read_sound(files_.path("clean/louder.wav")).samples, mixed(soft, soft))),
            -40);
}

TEST_F(DenoiseCommand, WritesWhatIsRemoved) {
  ASSERT_EQ(denoise(in_).exit_code, 0);
  const std::vector<float> left = read_sound(out_).samples;
  ASSERT_EQ(denoise(in_, {"--removed"}).exit_code, 0);
  EXPECT_LT(decibels(relative_error(mixed(left, read_sound(out_).samples), noisy_)), -120);
}

TEST_F(DenoiseCommand, NeverWritesOverTheOriginal) {
  EXPECT_EQ(twiddle_alone({"denoise", in_, in_, "--force"}).exit_code, 1);
  EXPECT_CONTAINS(run({"sh", "-c", R"("$0" denoise - "$1" --force <"$1")", program(), in_}).err,
                  "an original");
  EXPECT_EQ(read_sound(in_).samples, noisy_);

  std::filesystem::create_directory(files_.path("out"));
  const std::string sample = files_.sound("out/" + std::filesystem::path(in_).filename().string(), {noisy_});
  const std::string before = read_bytes(sample);
  EXPECT_CONTAINS(twiddle_alone({"denoise", in_, files_.path("out/"), "--noise", sample, "--force"}).err,
                  "an original");
  EXPECT_CONTAINS(twiddle_alone({"eq", in_, sample, "--preset", sample, "--force"}).err, "an original");
  EXPECT_EQ(read_bytes(sample), before);
}

TEST_F(DenoiseCommand, LeavesSoundWithNoPauseAlone) {
  EXPECT_CONTAINS(denoise(files_.sound("tone.wav", {sine(440, -20, 2)})).err, "no pause");
  EXPECT_EQ(read_sound(out_).samples, sine(440, -20, 2));
}

TEST_F(DenoiseCommand, NamesWhatIsWrongWithTheSample) {
  const std::map<std::string, std::string> faults{
      {"0:0.05", "too short"},
      {"2:4", "outside the file"},
      {"50:60", "outside the file"},
      {files_.sound("mute.wav", {std::vector<float>(48000)}), "silent"}};
  for (const auto& [sample, fault] : faults) {
    const Outcome outcome = denoise(in_, {"--noise", sample});
    EXPECT_EQ(outcome.exit_code, 1);
    EXPECT_CONTAINS(outcome.err, fault);
  }
  EXPECT_EQ(denoise(in_, {"--noise", "2:1"}).exit_code, 2);
  EXPECT_EQ(twiddle_alone({"live", "--noise", "0:1"}).exit_code, 2);
  EXPECT_FALSE(std::filesystem::exists(out_));
  EXPECT_CONTAINS(denoise(in_, {"--noise", files_.sound("phone.wav", {white_noise(8000, 3), 8000})}).err,
                  "above 4000 Hz");
}

}  // namespace
}  // namespace twiddle::test
