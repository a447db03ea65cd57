#include <gtest/gtest.h>

#include "analysis/average_spectrum.h"
#include "analysis/bands.h"
#include "analysis/level_meter.h"
#include "analysis/scope.h"
#include "analysis/tones.h"
#include "formats/curves/microphone_file.h"
#include "support/scratch.h"
#include "support/signals.h"

namespace twiddle::test {
namespace {

Spectrum spectrum_of(const std::vector<float>& samples, SpectrumOptions options) {
  AverageSpectrum average({48000, 1}, options);
  average.push(samples);
  return average.result();
}

TEST(Tones, LevelAndFrequencyDoNotDependOnTheWindowOrTheSize) {
  std::mt19937 random(1);
  for (const auto& window : kWindowShapes) {
    for (const size_t size : {1024, 4099, 65536}) {  // The last is longer than the sound.
      const double hz = std::uniform_real_distribution(3000.0, 9000.0)(random);
      const std::vector<twiddle::Tone> tones =
          strongest_tones(spectrum_of(sine(hz, -17, 1), {size, 50, window.value}), {});
      EXPECT_NEAR(tones.at(0).frequency_hz, hz, 0.05) << window.key << size;
      EXPECT_NEAR(tones.at(0).level_db, -17, 0.02) << window.key << size;
    }
  }
}

TEST(Bands, PowerIsASumAndSmoothingAMean) {
  const std::vector<float> noise = white_noise(480000, 1, 0.1F);
  for (const SpectrumOptions options :
       {SpectrumOptions{2048, 75, WindowShape::kFlatTop}, SpectrumOptions{9600}}) {
    const Spectrum spectrum = spectrum_of(noise, options);
    EXPECT_NEAR(power_to_db(power_between(spectrum, 6000, 12000)), -20 + 3.01 - 6.02, 0.1);
    std::array<float, 2> smoothed_db{};
    smoothed_levels_db(spectrum, 1, std::array{2000.0, 12000.0}, smoothed_db);
    EXPECT_NEAR(smoothed_db[0], smoothed_db[1], 0.3);
  }
  EXPECT_EQ(octave_bands(3, 48000).size(), 31U);
  EXPECT_NEAR(octave_bands(3, 48000)[1].centre_hz, 25.119, 0.001);
}

TEST(Weighting, MatchesTheStandardsTable) {
  for (const auto& [hz, a_db, c_db] :
       {std::tuple(31.623, -39.4, -3.0), {100, -19.1, -0.3}, {1000, 0, 0}, {10000, -2.5, -4.4}}) {
    EXPECT_NEAR(Correction{Weighting::kA}.gain_db_at(hz), a_db, 0.05);
    EXPECT_NEAR(Correction{Weighting::kC}.gain_db_at(hz), c_db, 0.05);
  }
}

TEST(Distortion, TellsHarmonicsFromNoise) {
  const std::vector<float> sound = mixed(mixed(sine(997, -6, 2), sine(2991, -86, 2)), sine(1500, -86, 2));
  const Distortion distortion =
      measure_distortion(spectrum_of(sound, {16384, 50, WindowShape::kKaiser})).value();
  EXPECT_NEAR(decibels(distortion.harmonics.value_or(0)), -80, 0.02);
  EXPECT_NEAR(decibels(distortion.harmonics_and_noise), -76.99, 0.02);
}

TEST(Levels, ReadAsEbuTech3341Requires) {
  LevelMeter meter(48000, {"L", "R"}, false);
  meter.push(stereo(sine(1000, -23, 4), sine(-1000, -23, 4)));
  const Levels levels = meter.levels();
  for (const auto& lufs : {levels.momentary_lufs, levels.short_term_lufs, levels.integrated_lufs})
    EXPECT_NEAR(lufs.value(), -23, 0.1);
  EXPECT_NEAR(levels.rms_dbfs, -23, 0.001);
  EXPECT_NEAR(levels.correlation.value(), -1, 1e-6);
}

TEST(Scope, ANoteStandsStill) {
  const std::vector<float> note = mixed(sine(130, -12, 1), sine(390, -9, 1));
  Scope scope({48000, 1});
  scope.push(std::span(note).first(20000));
  const std::vector<float> first = scope.trace();
  scope.push(std::span(note).subspan(20000));
  EXPECT_LT(decibels(relative_error(scope.trace(), first)), -20);
}

TEST(MicrophoneFile, EverySeparatorReadsTheSame) {
  for (const char* text :
       {"\"Sens Factor =-1dB\"\r\n20.5\t-.5\t3\r\n1000 2", "; Hz,dB\n20.5,-0.5,3\n1000, 2, 0",
        "Hz;dB\n20,5;−0,5\n1000;2", "20,5 -0,5\n\"1000\",\"2\""}) {
    EXPECT_EQ(parse_microphone_file(text, "mic.txt"), (GainPoints{{20.5, -0.5}, {1000, 2}})) << text;
  }
  EXPECT_CONTAINS(error_from([] { parse_microphone_file("20 1\n30 loud", "mic.txt"); }), "mic.txt:2: ");
}

}  // namespace
}  // namespace twiddle::test
