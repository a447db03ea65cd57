#include <gtest/gtest.h>

#include "support/process.h"
#include "support/signals.h"

namespace twiddle::test {
namespace {

TEST(Usage, ABareMachineGetsTheDemoSignalAndNoChatter) {
  const Outcome outcome = twiddle_alone({"--duration", "0.5"});
  EXPECT_EQ(outcome.exit_code, 0);
  EXPECT_CONTAINS(outcome.out, "Demo signal");
  EXPECT_CONTAINS(outcome.out, "█");
  EXPECT_EQ(std::ranges::count(outcome.err, '\n'), 1) << outcome.err;
}

TEST(Usage, EveryCommandsHelpHasAnExampleAndIsInTheManPage) {
  const std::string man_page = twiddle_alone({"--print", "man"}).out;
  for (const std::string name :
       {"devices", "spectrum", "spectrogram", "levels", "pitch", "eq", "response", "play", "live"}) {
    EXPECT_CONTAINS(twiddle_alone({name, "--help"}).out, "Examples:\n  twiddle " + name);
    EXPECT_CONTAINS(man_page, ".SS twiddle " + name);
  }
}

TEST(Usage, MistakesExitWith2AndNameTheChoices) {
  const std::vector<std::pair<Words, std::string>> mistakes{
      {{"spectrm"}, "spectrum"},
      {{"spectrum", "--window", "han"}, "hann, hamming, blackman-harris"},
      {{"spectrum", "--fft", "8"}, "--fft needs a whole number from 16 to 1048576"},
      {{"spectrum", "--fft", "48,000"}, "whole number"},
      {{"spectrum", "--windw", "hann"}, "--window"},
      {{"spectrum", "a.wav", "--demo"}, "one source"},
      {{"--view", "mix"}, "analyze"},
      {{"play"}, "FILE"},
  };
  for (const auto& [arguments, hint] : mistakes) {
    const Outcome outcome = twiddle_alone(arguments);
    EXPECT_EQ(outcome.exit_code, 2) << outcome.err;
    EXPECT_CONTAINS(outcome.err, hint);
  }
}

TEST(Usage, FailuresExitWith1AndOneLineThatNamesTheCause) {
  const Scratch files;
  const std::string tone = files.sound("tone.wav", {sine(440, -6, 0.1)});
  const std::vector<std::pair<Words, std::string>> failures{
      {{files.path("gone.wav")}, "gone.wav: No such file"},
      {{"spectrum", files.text("words.wav", "not sound")}, "words.wav is not an audio file"},
      {{"spectrum", files.path()}, "Is a directory"},
      {{"spectrum", files.sound("empty.wav", {})}, "empty.wav holds no sound"},
      {{"spectrum", tone, "--channel", "2"}, "has no channel 2"},
      {{"spectrum"}, "--demo"},
      {{"play", tone}, "no sound output"},
      {{"play", tone, "--preset", files.text("bad.txt", "\nFilter: ON PK Fc 100 Hz")}, "bad.txt:2: "},
  };
  for (const auto& [arguments, cause] : failures) {
    const Outcome outcome = twiddle_alone(arguments);
    EXPECT_EQ(outcome.exit_code, 1) << outcome.err;
    EXPECT_CONTAINS(outcome.err, cause);
    EXPECT_EQ(std::ranges::count(outcome.err, '\n'), 1) << outcome.err;
  }
}

}  // namespace
}  // namespace twiddle::test
