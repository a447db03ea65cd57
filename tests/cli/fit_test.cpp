#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "support/process.h"
#include "support/signals.h"

namespace twiddle::test {
namespace {

/// A wave of 4 dB with a period of about three octaves, from 20 Hz up.
std::string wavy_curve(double phase, int semitones = 120) {
  std::string text;
  for (int step = 0; step <= semitones; ++step) {
    text.append(std::to_string(20 * std::exp2(step / 12.0))).append("\t");
    text.append(std::to_string(75 + 4 * std::sin(phase + step / 6.0))).append("\n");
  }
  return text;
}

/// A printed column, straight between its rows.
class PrintedCurve {
public:
  PrintedCurve(const Outcome& outcome, const std::string& column)
      : hz_(outcome.column("frequency_hz")), db_(outcome.column(column)) {}

  double at(double hz) const {
    const size_t above = std::ranges::upper_bound(hz_, hz) - hz_.begin();
    return std::lerp(db_.at(above - 1), db_.at(above), (hz - hz_[above - 1]) / (hz_[above] - hz_[above - 1]));
  }

private:
  std::vector<double> hz_;
  std::vector<double> db_;
};

TEST(FitCommand, ThePresetHasThePrintedCurveAndItsHeadroom) {
  const Scratch files;
  const Outcome fit =
      twiddle_alone({"fit", files.text("a.txt", wavy_curve(1)), files.text("b.txt", wavy_curve(2)),
                     "--target", "house", "--bands", "4", "-o", files.path("eq.txt")});
  ASSERT_EQ(fit.exit_code, 0) << fit.err;
  EXPECT_TRUE(fit.out.starts_with("frequency_hz,measured_db,target_db,eq_db,predicted_db\n"));
  EXPECT_CONTAINS(fit.err, "dB RMS");
  const PrintedCurve heard(twiddle_alone({"response", files.path("eq.txt")}), "gain_db");
  const PrintedCurve eq(fit, "eq_db");
  const double preamp_db = heard.at(1000) - eq.at(1000);
  for (int step = 1; step < 119; ++step) {
    const double hz = 20 * std::exp2(step / 12.0);
    EXPECT_NEAR(heard.at(hz), eq.at(hz) + preamp_db, 0.05);
    EXPECT_LE(heard.at(hz), 0.01);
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
  EXPECT_NEAR(PrintedCurve(fit, "measured_db").at(1000), -6.02, 0.05);
  const PrintedCurve target(fit, "target_db");
  EXPECT_NEAR(target.at(16000) - target.at(8000), 1 - 3, 0.02);
}

TEST(FitCommand, NeverOverwritesAMeasurement) {
  const Scratch files;
  const std::string text = wavy_curve(1);
  const std::string seat = files.text("seat.txt", text);
  for (const std::string& output : {seat, files.text("other.txt", text)}) {
    EXPECT_EQ(twiddle_alone({"fit", seat, "-o", output, "--force"}).exit_code, 1);
    EXPECT_EQ(read_bytes(output), text);
  }
  EXPECT_CONTAINS(twiddle_alone({"fit", seat, "-o", files.text("eq.txt", "Preamp: -1 dB\n")}).err, "--force");
}

TEST(FitCommand, NamesTheFileThatFallsShort) {
  const Scratch files;
  const std::string seat = files.text("seat.txt", wavy_curve(1));
  const std::string bass = files.text("bass.txt", wavy_curve(0, 48));
  EXPECT_CONTAINS(twiddle_alone({"fit", seat, files.text("two.txt", "20 0\n20000 0\n")}).err,
                  "two.txt has only 2 points");
  EXPECT_CONTAINS(twiddle_alone({"fit", bass}).err, "bass.txt covers only 20 to 320 Hz");
  EXPECT_CONTAINS(twiddle_alone({"fit", seat, "--target", bass}).err, "bass.txt covers only 20 to 320 Hz");
  EXPECT_EQ(twiddle_alone({"fit", bass, "--range", "20:300"}).exit_code, 0);
  for (const char* range : {"300", "300:20", "a:b"})
    EXPECT_EQ(twiddle_alone({"fit", seat, "--range", range}).exit_code, 2);
}

TEST(PlotOption, DrawsAPictureAndLeavesTheTableAsItIs) {
  const Scratch files;
  const std::string tone = files.sound("tone.wav", {sine(440, -6, 0.5)});
  for (Words words : {Words{"spectrum", tone}, Words{"pitch", tone},
                      Words{"response", files.text("eq.txt", "Preamp: -3 dB\n")},
                      Words{"fit", files.text("seat.txt", wavy_curve(1)), "--bands", "1"}}) {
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
