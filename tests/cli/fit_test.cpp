#include <gtest/gtest.h>

#include "support/made_curves.h"
#include "support/process.h"
#include "support/signals.h"

namespace twiddle::test {
namespace {

std::string text_of_curve(const GainPoints& curve) {
  std::string text;
  for (const GainPoint& point : curve)
    text.append(std::to_string(point.frequency_hz))
        .append("\t")
        .append(std::to_string(point.gain_db))
        .append("\n");
  return text;
}

GainPoints printed_curve(const Outcome& outcome, const std::string& column) {
  const std::vector<double> hz = outcome.column("frequency_hz");
  const std::vector<double> levels_db = outcome.column(column);
  GainPoints curve(hz.size());
  for (size_t i = 0; i < hz.size(); ++i) curve[i] = {hz[i], levels_db[i]};
  return curve;
}

TEST(FitCommand, ThePresetHasThePrintedCurveAndItsHeadroom) {
  const Scratch files;
  const Outcome fit = twiddle_alone({"fit", files.text("a.txt", text_of_curve(made_seat(1))),
                                     files.text("b.txt", text_of_curve(made_seat(2))), "--target", "house",
                                     "--bands", "4", "-o", files.path("eq.txt")});
  ASSERT_EQ(fit.exit_code, 0) << fit.err;
  EXPECT_TRUE(fit.out.starts_with("frequency_hz,measured_db,target_db,eq_db,predicted_db\n"));
  EXPECT_CONTAINS(fit.err, "dB RMS");
  const GainPoints heard = printed_curve(twiddle_alone({"response", files.path("eq.txt")}), "gain_db");
  const GainPoints eq = printed_curve(fit, "eq_db");
  const double preamp_db = gain_db_at(heard, 1000) - gain_db_at(eq, 1000);
  for (const GainPoint& point : eq) {
    EXPECT_NEAR(gain_db_at(heard, point.frequency_hz), point.gain_db + preamp_db, 0.05);
    EXPECT_LE(gain_db_at(heard, point.frequency_hz), 0.01);
  }
}

TEST(FitCommand, ReadsAnImpulseResponseAndLaysTheShapeOnATargetFile) {
  const Scratch files;
  std::vector<float> wire(9600);
  wire[100] = 0.5F;
  const Outcome fit =
      twiddle_alone({"fit", files.sound("wire.wav", {wire}), "--bands", "2", "--kind", "exact", "--target",
                     files.text("target.txt", "20 0\n20480 10\n"), "--tilt", "-3", "--bass", "4"});
  ASSERT_EQ(fit.exit_code, 0) << fit.err;
  EXPECT_NEAR(gain_db_at(printed_curve(fit, "measured_db"), 1000), -6.02, 0.05);
  const GainPoints target = printed_curve(fit, "target_db");
  EXPECT_NEAR(gain_db_at(target, 16000) - gain_db_at(target, 8000), 1 - 3, 0.02);
}

TEST(FitCommand, NeverOverwritesAMeasurement) {
  const Scratch files;
  const std::string text = text_of_curve(made_seat(1));
  const std::string seat = files.text("seat.txt", text);
  for (const std::string& output : {seat, files.text("other.txt", text)}) {
    EXPECT_EQ(twiddle_alone({"fit", seat, "-o", output, "--force"}).exit_code, 1);
    EXPECT_EQ(read_bytes(output), text);
  }
  EXPECT_CONTAINS(twiddle_alone({"fit", seat, "-o", files.text("eq.txt", "Preamp: -1 dB\n")}).err, "--force");
}

TEST(FitCommand, NamesTheFileThatFallsShort) {
  const Scratch files;
  const std::string seat = files.text("seat.txt", text_of_curve(made_seat(1)));
  const std::string bass =
      files.text("bass.txt", text_of_curve(curve_from([](double) { return 0.0; }, 10, 300)));
  EXPECT_CONTAINS(twiddle_alone({"fit", seat, files.text("two.txt", "20 0\n20000 0\n")}).err,
                  "two.txt has only 2 points");
  EXPECT_CONTAINS(twiddle_alone({"fit", bass}).err, "bass.txt covers only 10 to 300 Hz");
  EXPECT_CONTAINS(twiddle_alone({"fit", seat, "--target", bass}).err, "bass.txt covers only 10 to 300 Hz");
  EXPECT_EQ(twiddle_alone({"fit", bass, "--range", "20:300"}).exit_code, 0);
  for (const char* range : {"300", "300:20", "a:b"})
    EXPECT_EQ(twiddle_alone({"fit", seat, "--range", range}).exit_code, 2);
}

TEST(PlotOption, DrawsAPictureAndLeavesTheTableAsItIs) {
  const Scratch files;
  const std::string tone = files.sound("tone.wav", {sine(440, -6, 0.5)});
  for (Words words : {Words{"spectrum", tone}, Words{"pitch", tone},
                      Words{"response", files.text("eq.txt", "Preamp: -3 dB\n")},
                      Words{"fit", files.text("seat.txt", text_of_curve(made_seat(1))), "--bands", "1"}}) {
    const std::string table = twiddle_alone(words).out;
    const std::string picture = files.path(words[0] + ".png");
    words.insert(words.end(), {"--plot", picture});
    EXPECT_EQ(twiddle_alone(words).out, table);
    EXPECT_TRUE(read_bytes(picture).starts_with("\x89PNG")) << words[0];
    EXPECT_CONTAINS(twiddle_alone(words).err, "--force");
  }
}

}  // namespace
}  // namespace twiddle::test
