#include <gtest/gtest.h>

#include "support/awkward_sounds.h"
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

TEST(AnalyzerCommands, NoRateAndNoLevelGivesInfOrNan) {
  const Scratch files;
  for (const int rate_hz : {1000, 3363, 22051}) {
    const std::string sound =
        files.sound("odd.wav", {awkward_sound(rate_hz, 8000.0 / rate_hz, rate_hz), rate_hz});
    for (Words words :
         std::vector<Words>{{"spectrum", "--fft", "17", "--spl", "250"},
                            {"spectrum", "--peaks", "9", "--window", "flat-top", "--fft", "65536"},
                            {"spectrum", "--thd"},
                            {"levels", "--spl", "250"},
                            {"pitch"}}) {
      words.push_back(sound);
      const Outcome outcome = twiddle_alone(words);
      EXPECT_TRUE(outcome.exit_code == 0 || (outcome.exit_code == 1 && outcome.err.starts_with("twiddle")))
          << words[1] << outcome.err;
      for (const char* word : {"nan", "inf"})
        EXPECT_EQ(outcome.out.find(word), std::string::npos) << words[1] << " at " << rate_hz;
    }
  }
}

TEST(AnalyzerCommands, LoudnessIsAnEmptyCellWhereTheRateIsTooLowForIt) {
  const Scratch files;
  const Outcome outcome = twiddle_alone({"levels", files.sound("slow.wav", {sine(110, -20, 4, 1000), 1000})});
  EXPECT_NEAR(outcome.column("rms_dbfs").at(0), -20, 0.01);
  EXPECT_CONTAINS(outcome.out, "-20.000,,,,,,0,");
  EXPECT_CONTAINS(outcome.err, "sample rate");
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
