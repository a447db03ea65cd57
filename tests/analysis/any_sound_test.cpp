#include <gtest/gtest.h>

#include "analysis/average_spectrum.h"
#include "analysis/bands.h"
#include "analysis/level_meter.h"
#include "analysis/live_spectrum.h"
#include "analysis/peak_meter.h"
#include "analysis/scope.h"
#include "analysis/spectrogram_overview.h"
#include "analysis/tones.h"
#include "support/awkward_sounds.h"

namespace twiddle::test {
namespace {

/// Samples reach +200 dB, and a transform of DC or of a square wave reads a little more.
bool is_level(double level_db) {
  return level_db >= kSilenceDb - 0.001 && level_db < 215;
}

bool is_power(double power) {
  return power >= 0 && is_level(power_to_db(power));
}

void expect_sound_measures(const Spectrum& spectrum) {
  EXPECT_TRUE(std::ranges::all_of(spectrum.power, is_power));
  for (const Tone& tone : strongest_tones(spectrum, {.count = 3})) {
    EXPECT_GT(tone.frequency_hz, 0);
    EXPECT_LE(tone.frequency_hz, spectrum.rate_hz / 2);
    EXPECT_TRUE(is_level(tone.level_db)) << tone.level_db;
  }
  if (const std::optional<Distortion> distortion = measure_distortion(spectrum)) {
    EXPECT_TRUE(std::isfinite(distortion->harmonics.value_or(0) + distortion->harmonics_and_noise));
  }
  std::vector<double> centres_hz{0, spectrum.rate_hz / 2, spectrum.rate_hz};
  for (const OctaveBand& band : octave_bands(3, spectrum.rate_hz)) {
    EXPECT_TRUE(is_power(power_between(spectrum, band.low_hz, band.high_hz))) << band.centre_hz;
    centres_hz.push_back(band.centre_hz);
  }
  std::vector<float> smoothed_db(centres_hz.size());
  smoothed_levels_db(spectrum, 6, centres_hz, smoothed_db);
  EXPECT_TRUE(std::ranges::all_of(smoothed_db, is_level));
  EXPECT_TRUE(is_level(audible_level_db(Correction{.weighting = Weighting::kA}.applied_to(spectrum))));
}

class AnalyzersAtRate : public testing::TestWithParam<int> {
protected:
  /// Fast rates get less sound, and one channel.
  std::vector<float> awkward_frames() {
    const std::vector<float> left =
        awkward_sound(rate_hz_, std::clamp(16000 / rate_hz_, 0.1, 4.0), random_());
    return format_.channels == 1 ? left : stereo(left, std::vector(left.rbegin(), left.rend()));
  }

  std::vector<float> tone_frames(double hz, double seconds) const {
    const std::vector<float> tone = sine(hz, -20, seconds, rate_hz_);
    return format_.channels == 1 ? tone : stereo(tone, tone);
  }

  template <class Analyzer>
  void feed(Analyzer& analyzer, std::span<const float> frames) {
    in_random_blocks(frames, format_.channels, random_(),
                     [&](std::span<const float> block) { analyzer.push(block); });
  }

  double rate_hz_ = GetParam();
  StreamFormat format_{rate_hz_, rate_hz_ < 20000 ? 2U : 1U};
  std::mt19937 random_{static_cast<unsigned>(GetParam())};
};

INSTANTIATE_TEST_SUITE_P(Every, AnalyzersAtRate, testing::ValuesIn(kAwkwardRatesHz),
                         testing::PrintToStringParamName());

TEST_P(AnalyzersAtRate, SpectraAndTheirMeasuresStayInRange) {
  const std::vector<float> frames = awkward_frames();
  for (const auto& window : kWindowShapes) {
    const SpectrumOptions options{kLeastFftSize + random_() % (size_t{4} << random_() % 11),
                                  25.0 * (random_() % 3), window.value};
    SCOPED_TRACE(testing::Message() << window.key << " of " << options.fft_size);
    const std::span<const float> some =
        std::span(frames).first(std::min<size_t>(frames.size(), 300 * options.fft_size));
    LiveSpectrum live(format_, options, kAveragings[random_() % kAveragings.size()].value);
    feed(live, some);
    expect_sound_measures(live.current());
    expect_sound_measures(live.highest());

    AverageSpectrum average(format_, options);
    for (const size_t count : {0, 1, 1, 1, 9}) {  // Far less than a frame.
      average.push(white_noise(count * format_.channels, random_()));
      expect_sound_measures(average.result());
    }
    feed(average, some);
    expect_sound_measures(average.result());
  }
}

TEST_P(AnalyzersAtRate, ATonesFrequencyLevelBandAndDistortionAreTrue) {
  const double hz = std::min(rate_hz_ / 10, 3981.0);
  const SpectrumOptions options{4000, 50, WindowShape::kKaiser};
  std::vector<float> frames = tone_frames(hz, 9000 / rate_hz_);
  const std::vector<float> third = tone_frames(3 * hz, 9000 / rate_hz_);
  for (size_t i = 0; i < frames.size(); ++i) frames[i] += 0.01F * third[i];
  AverageSpectrum average(format_, options);
  LiveSpectrum live(format_, options, Averaging::kNone);
  feed(average, frames);
  feed(live, frames);
  for (const Spectrum& spectrum : {average.result(), live.current()}) {
    const std::optional<Distortion> distortion = measure_distortion(spectrum);
    ASSERT_TRUE(distortion);
    EXPECT_NEAR(1200 * std::log2(distortion->tone.frequency_hz / hz), 0, 0.1);
    EXPECT_NEAR(distortion->tone.level_db, -20, 0.01);
    EXPECT_NEAR(decibels(distortion->harmonics.value_or(0)), -40, 0.01);
    EXPECT_NEAR(power_to_db(power_between(spectrum, hz / 1.5, hz * 1.5)), -20, 0.01);
    EXPECT_EQ(power_between(spectrum, hz * 1.0001, hz), 0);
  }
}

TEST_P(AnalyzersAtRate, SpectrogramsStayInRangeAndPutAToneInItsRow) {
  const double hz = std::min(rate_hz_ / 4.1, 5000.0);
  const std::vector<float> frames = joined(tone_frames(hz, 0.3), awkward_frames());
  for (const auto& mode : kSpectrogramModes) {
    SCOPED_TRACE(mode.key);
    const size_t hop = longest_hop_frames(mode.value, rate_hz_);
    const size_t wanted_count = frames.size() / format_.channels / hop;
    const std::unique_ptr<Spectrogram> spectrogram = make_spectrogram(mode.value, format_, hop);
    std::vector<SpectrogramColumn> columns;
    const auto push = [&](std::span<const float> block) {
      spectrogram->push(block, [&](const SpectrogramColumn& column) { columns.push_back(column); });
    };
    in_random_blocks(frames, format_.channels, random_(), push);
    for (const std::vector<float> silence(hop * format_.channels); columns.size() < wanted_count;)
      push(silence);
    for (const SpectrogramColumn& column : columns) ASSERT_TRUE(std::ranges::all_of(column, is_level));

    // The longest windows of the multi-resolution picture also reach what follows the tone.
    const SpectrogramColumn& column = columns.at(format_.frames_in(0.12) / hop);
    const auto row = static_cast<long>(120 * std::log2(hz / 16));
    const auto top = std::max_element(column.begin() + row - 30, column.begin() + row + 30);
    if (mode.value == SpectrogramMode::kMultiResolution && rate_hz_ < 2000) continue;
    const double half_bin_rows = 120 * std::log2(1 + rate_hz_ / plain_window_frames(rate_hz_) / hz / 2);
    EXPECT_NEAR(top - column.begin(), row,
                1 + (mode.value == SpectrogramMode::kReassigned ? 0 : 4 * half_bin_rows));
    EXPECT_NEAR(*top, -20, 1.5);
  }
}

TEST_P(AnalyzersAtRate, AnOverviewHasEveryPixelWhateverLengthItExpected) {
  const std::vector<float> frames = awkward_frames();
  for (const size_t count : {size_t{0}, format_.channels, frames.size()}) {
    const size_t width = 1 + random_() % 20;
    SpectrogramOverview overview(format_,
                                 {width, count == frames.size() ? std::optional<uint64_t>() : 1000000});
    feed(overview, std::span(frames).first(count));
    const std::vector<SpectrogramColumn> pixels = overview.finish();
    EXPECT_EQ(pixels.size(), width);
    for (const SpectrogramColumn& column : pixels) ASSERT_TRUE(std::ranges::all_of(column, is_level));
  }
}

TEST_P(AnalyzersAtRate, MetersAgreeWithPlainSums) {
  const std::vector<float> frames = awkward_frames();
  double peak = 0;
  double squares = 0;
  for (const double sample : frames) {
    peak = std::max(peak, std::abs(sample));
    squares += sample * sample;
  }
  LevelMeter meter(rate_hz_, default_speakers(format_.channels), random_() % 2 == 0);
  feed(meter, frames);
  const Levels levels = meter.levels();
  EXPECT_NEAR(levels.peak_dbfs, decibels(peak), 0.001);
  EXPECT_NEAR(levels.rms_dbfs, decibels(std::sqrt(2 * squares / frames.size())), 0.001);
  EXPECT_NEAR(levels.true_peak_dbtp - levels.peak_dbfs, 4, 4);
  EXPECT_LE(std::abs(levels.correlation.value_or(0)), 1 + 1e-9);
  EXPECT_LE(std::abs(levels.recent_correlation.value_or(0)), 1 + 1e-9);
  for (const std::optional<double>& level_db :
       {std::optional(levels.recent_rms_dbfs), levels.momentary_lufs, levels.short_term_lufs,
        levels.highest_momentary_lufs, levels.highest_short_term_lufs, levels.integrated_lufs,
        levels.range_lu})
    EXPECT_TRUE(is_level(level_db.value_or(0))) << *level_db;

  PeakMeter peaks(format_);
  double highest_db = kSilenceDb;
  in_random_blocks(frames, format_.channels, random_(), [&](std::span<const float> block) {
    peaks.push(block);
    EXPECT_TRUE(std::ranges::all_of(peaks.peaks_db(), is_level));
    highest_db = std::max(highest_db, std::ranges::max(peaks.peaks_db()));
  });
  EXPECT_NEAR(highest_db, decibels(peak), 0.001);
}

TEST_P(AnalyzersAtRate, LoudnessIsTrueOrMissing) {
  LevelMeter meter(rate_hz_, default_speakers(format_.channels), false);
  feed(meter, tone_frames(997, 0.45));
  const Levels levels = meter.levels();
  ASSERT_EQ(levels.integrated_lufs.has_value(), rate_hz_ > 2 * 1681.97);
  EXPECT_EQ(levels.highest_momentary_lufs.has_value(), levels.integrated_lufs.has_value());
  if (levels.integrated_lufs) {  // By ITU-R BS.1770, a full-scale 997 Hz sine on one channel reads -3.01.
    EXPECT_NEAR(*levels.integrated_lufs, format_.channels == 1 ? -23.01 : -20, 0.1);
  }
}

TEST_P(AnalyzersAtRate, TheScopeStartsAToneAtItsRisingZeroAfterAnything) {
  Scope scope(format_);
  feed(scope, joined(awkward_frames(), tone_frames(100, 0.13)));
  ASSERT_EQ(scope.trace().size(), static_cast<size_t>(std::lround(0.02 * rate_hz_)));
  const double step_of_one_sample = 0.1 * kTurn * 100 / rate_hz_;
  for (size_t n = 0; n < scope.trace().size(); ++n)
    ASSERT_NEAR(scope.trace()[n], 0.1 * std::sin(kTurn * 100 * n / rate_hz_), 1.01 * step_of_one_sample) << n;
}

}  // namespace
}  // namespace twiddle::test
