#include <gtest/gtest.h>

#include "support/process.h"
#include "support/signals.h"

namespace twiddle::test {
namespace {

TEST(AnalyzerCommands, SilenceDcAndTwoSamplesGiveNoNan) {
  const Scratch files;
  for (const std::vector<float>& samples :
       {std::vector<float>(30000), std::vector(30000, 0.5F), std::vector{0.5F, -0.5F}}) {
    const std::string sound = files.sound("odd.wav", {samples});
    for (Words words :
         std::vector<Words>{{"spectrum"},
                            {"spectrum", "--peaks", "2"},
                            {"spectrum", "--bands", "1", "--weighting", "A"},
                            {"levels"},
                            {"pitch"},
                            {"spectrogram", "-o", files.path("odd.png"), "--force", "--size", "200x120"}}) {
      words.push_back(sound);
      const Outcome outcome = twiddle_alone(words);
      EXPECT_EQ(outcome.exit_code, 0) << words[0] << outcome.err;
      for (const char* word : {"nan", "inf"})
        EXPECT_EQ(outcome.out.find(word), std::string::npos) << words[0];
    }
  }
}

TEST(AnalyzerCommands, LeqTakesTheCalibrationTheMicrophoneAndTheWeighting) {
  const Scratch files;
  const Outcome outcome =
      twiddle_alone({"levels", files.sound("tone.wav", {sine(100, -30, 2)}), "--spl", "124", "--weighting",
                     "A", "--mic-cal", files.text("mic.txt", "10 2\n1000 0\n")});
  EXPECT_NEAR(outcome.column("leq_db").at(0), 124 - 30 - 1 - 19.14, 0.03);
}

}  // namespace
}  // namespace twiddle::test
