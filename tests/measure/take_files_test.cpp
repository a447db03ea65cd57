#include "formats/curves/take_files.h"

#include "measure/made_takes.h"

namespace twiddle::test {
namespace {

TEST(TakeFiles, TellARecordingFromAnImpulseResponse) {
  const Scratch files;
  const MadeFilter low = MadeFilter::pass(50, true);
  const std::vector<float> rumble = on_tape(low(low(sweep_signal(kTakeRateHz))));
  const std::vector<Take> swept = read_takes(files.sound("sub.wav", {rumble, 16000}));
  ASSERT_EQ(swept.size(), 1U);
  EXPECT_NEAR(or_nan(row_near(swept[0], 50).level_db), -6.02, 0.3);

  std::vector<float> frames(2 * take_frames(6));
  frames[200] = 0.5F;
  frames[401] = 0.25F;
  const std::vector<Take> pair = read_takes(files.sound("pair.wav", {frames, 16000, 2}));
  ASSERT_EQ(pair.size(), 2U);
  EXPECT_NEAR(or_nan(row_near(pair[1], 1000).level_db), decibels(0.25), 0.001);

  const std::string noise = files.sound("noise.wav", {white_noise(take_frames(5), 1), 16000});
  EXPECT_CONTAINS(error_from([&] { read_takes(noise); }), "noise.wav: no sweep");
}

TEST(TakeFiles, TextForRewKeepsANameOnItsLineAndSkipsEmptyRows) {
  const Take take{.rows = {{20, -3.5, 90}, {30}, {40, 1, -45}}};
  EXPECT_EQ(rew_text(take, "Left\n50 9"),
            "* Measurement data from Twiddle\n* Measurement: Left 50 9\n* Freq(Hz) SPL(dB) Phase(degrees)\n"
            "20.000 -3.500 90.00\n40.000 1.000 -45.00\n");
}

}  // namespace
}  // namespace twiddle::test
