#include <gtest/gtest.h>

#include <csignal>

#include "support/process.h"

namespace twiddle::test {
namespace {

TEST(Record, ADurationIsExactAndAChannelCanBePicked) {
  const Scratch files;
  const std::string take = files.path("take.flac");
  ASSERT_EQ(twiddle_alone({"record", take, "--demo", "--duration", "0.25", "--channel", "1"}).exit_code, 0);
  const Sound sound = read_sound(take);
  EXPECT_EQ(sound.channels, 1);
  EXPECT_EQ(sound.format, SF_FORMAT_FLAC | SF_FORMAT_PCM_24);
  EXPECT_EQ(std::ssize(sound.samples), sound.rate_hz / 4);
}

TEST(Record, AFileThatIsThereIsReplacedOnlyByForceAndBySound) {
  const Scratch files;
  const std::string take = files.text("take.wav", "precious");
  EXPECT_CONTAINS(twiddle_alone({"record", take, "--demo", "--duration", "0.1"}).err, "--force");
  EXPECT_CONTAINS(twiddle_alone({"record", take, "--demo", "--channel", "9", "--force"}).err, "no channel 9");
  EXPECT_CONTAINS(twiddle_alone({"record", files.path("take.mp3"), "--demo"}).err, ".wav or .flac");
  EXPECT_EQ(read_bytes(take), "precious");
  EXPECT_EQ(twiddle_alone({"record", take, "--demo", "--duration", "0.1", "--force"}).exit_code, 0);
  EXPECT_FALSE(read_sound(take).samples.empty());
  EXPECT_EQ(files.file_count(), 1U);
}

TEST(Record, ASignalEndsItWellAndAKillLeavesAFileThatCanBeRead) {
  for (const int signal : {SIGINT, SIGTERM, SIGKILL}) {
    const Scratch files;
    Process recorder({program(), "record", files.path("take.wav"), "--demo"});
    ASSERT_TRUE(eventually([&] { return std::filesystem::exists(files.path("take.wav")); }));
    recorder.signal(signal);
    EXPECT_EQ(recorder.wait(10), signal == SIGKILL ? 128 + SIGKILL : 0);
    const Sound sound = read_sound(files.path("take.wav"));
    EXPECT_GE(std::ssize(sound.samples), sound.channels * sound.rate_hz / 2);
  }
}

}  // namespace
}  // namespace twiddle::test
