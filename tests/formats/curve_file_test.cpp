#include "formats/curves/curve_file.h"

#include <gtest/gtest.h>

#include "support/scratch.h"

namespace twiddle::test {
namespace {

TEST(CurveFile, EveryWayOfWritingItReadsTheSame) {
  for (const char* text : {
           "* Measured by REW\r\n* Freq(Hz)\tSPL(dB)\tPhase\r\n20.5\t-0.5\t90\r\n1000.000\t2\t-3\r\n",
           "My headphone, left\r\r\n\r\r\n0 -300\r\r\n2.05e1 -5e-1\r\r\n1E+3 +2\r\r\nMean 0.75",
           "frequency,raw,smoothed,error\n20.5,-0.5,7,7\n1000,2,7,7",
           "frequency_hz,level_db,phase_deg,noise_db\n10,,,-60\n20.5,-0.5,,-60\n1000,2,3,\n",
           "frequency_hz\tlevel_db\tnoise_db\n10\t\t-60\n20.5\t-0.5\t-60\n1000\t2\t\n",
           "frequency_hz,measured_db,target_db,eq_db,predicted_db\n20.5,-0.5,1,1,1\n1000,2,1,1,1\n",
           "Phase;Level (dB);Frequency (Hz)\n;;\n9;-0,5;20,5\n9;2;1.000\n",
           ",frequency,raw\n0,20.5,-0.5\n1,1000,2\n",
           "Freq (kHz)  Level (dB)\n0.0205 -0.5\n1 2\n",
           "20,5, -0,5, 10,1\n1000,0, 2,0, 11,2\n",
           "\"20,5\",\"-0,5\"\n\"1 000,0\",\"2\"\n",
           "20.5,-0.5\n\"1,000\",2\n",
           "20.5 Hz\t\t−0.5 dB\t\n1 kHz\t\t2 dB ; by ear\n",
           "1000 2\n500 nan\n20.5 -0.5\n20.5 -0.5\n",
       }) {
    EXPECT_EQ(parse_curve_file(text, "curve.txt"), (GainPoints{{20.5, -0.5}, {1000, 2}})) << text;
  }
}

TEST(CurveFile, ReadsUtf16) {
  std::string bytes = "\xFF\xFE";
  for (const char c : std::string_view("20\t1\r\n40\t2\r\n")) bytes.append({c, '\0'});
  const Scratch files;
  const std::string path = files.text("curve.txt", bytes);
  EXPECT_TRUE(is_text_file(path));
  EXPECT_TRUE(looks_like_curve(path));
  EXPECT_EQ(read_curve_file(path), (GainPoints{{20, 1}, {40, 2}}));
}

TEST(CurveFile, RowsOfOneFrequencyAreAveragedInPower) {
  EXPECT_NEAR(parse_curve_file("100 0\n200 0\n100 10", "curve.txt").at(0).gain_db, 10 * std::log10(5.5),
              1e-9);
}

TEST(CurveFile, NamesTheFileTheLineAndTheCause) {
  const auto error_of = [](const char* text) { return error_from([&] { parse_curve_file(text, "a.txt"); }); };
  EXPECT_CONTAINS(error_of("20 1\n30 loud\n"), "a.txt:2: ");
  EXPECT_CONTAINS(error_of("20 1\nabout30 1\n40 1\n"), "a.txt:2: ");
  EXPECT_CONTAINS(error_of("20 1\n30\n"), "a.txt:2: ");
  EXPECT_CONTAINS(error_of("20 1\n-30 1\n"), "a.txt:2: the frequency");
  EXPECT_CONTAINS(error_of("20 1\n30 1e9\n"), "a.txt:2: the response");
  EXPECT_CONTAINS(error_of("20,5,3,2\n"), "decimals");
  EXPECT_CONTAINS(error_of("frequency_hz,edt_s,t20_s\n63,0.4,0.5\n"), "not those of a response");
  EXPECT_CONTAINS(error_of("Preamp: -3 dB\n"), "a.txt is no curve");
}

TEST(CurveFile, IsToldFromPresetsAndSound) {
  const Scratch files;
  EXPECT_TRUE(looks_like_curve(files.text("a.csv", "Left ear\nfrequency,raw\n20,1\n40,2\n")));
  for (const char* preset :
       {"Preamp: -6 dB\nFilter 1: ON PK Fc 100 Hz Gain 3 dB Q 1\n", "GraphicEQ: 20 -1; 40 -2; 80 0\n",
        "Number Enabled Control Type Frequency(Hz) Gain(dB) Q\n1 True Auto PK 63 -5 8\n2 True Auto PK 90 -3 "
        "4\n",
        ""}) {
    EXPECT_FALSE(looks_like_curve(files.text("preset.txt", preset))) << preset;
  }
  const std::string sound = files.sound("a.wav", {std::vector<float>(100, 0.1F)});
  for (const std::string& path : {sound, files.path("missing"), files.path()}) {
    EXPECT_FALSE(looks_like_curve(path));
    EXPECT_FALSE(is_text_file(path));
  }
}

}  // namespace
}  // namespace twiddle::test
