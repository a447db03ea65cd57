#include <gtest/gtest.h>

#include "analysis/spectrogram_overview.h"
#include "support/signals.h"

namespace twiddle::test {
namespace {

constexpr size_t kColumnHop = 512;

std::vector<SpectrogramColumn> columns_of(SpectrogramMode mode, const std::vector<float>& samples) {
  std::vector<SpectrogramColumn> columns;
  make_spectrogram(mode, {48000, 1}, kColumnHop)
      ->push(joined(samples, std::vector<float>(48000)),
             [&](const SpectrogramColumn& column) { columns.push_back(column); });
  return columns;
}

size_t row_of(double hz) {
  return static_cast<size_t>(120 * std::log2(hz / 16));
}

/// How many rows lie within 20 dB of the highest.
long line_width(const SpectrogramColumn& column) {
  const float top_db = *std::ranges::max_element(column);
  return std::ranges::count_if(column, [&](float level_db) { return level_db > top_db - 20; });
}

TEST(Spectrogram, ASineHasItsLevelAndItsRowInEveryMode) {
  for (const auto& mode : kSpectrogramModes) {
    const SpectrogramColumn column = columns_of(mode.value, sine(2000, -20, 1.5))[70];
    EXPECT_NEAR(std::ranges::max_element(column) - column.begin(), row_of(2000), 1) << mode.key;
    EXPECT_NEAR(
        *std::ranges::max_element(column), -20,
        mode.value == SpectrogramMode::kReassigned || mode.value == SpectrogramMode::kSmooth ? 0.05 : 1.5)
        << mode.key;
  }
}

TEST(Spectrogram, MultiResolutionPartsE1FromF1AndKeepsAClickCrisp) {
  const std::vector<SpectrogramColumn> bass =
      columns_of(SpectrogramMode::kMultiResolution, mixed(sine(41.2, -12, 3), sine(43.65, -12, 3)));
  const auto mean_db = [&](double hz) {
    double sum = 0;
    for (size_t c = 60; c < 220; ++c) sum += bass[c][row_of(hz)];
    return sum / 160;
  };
  EXPECT_GT(std::min(mean_db(41.2), mean_db(43.65)) - mean_db(42.4), 4);

  std::vector<float> click(96000);
  click[100 * kColumnHop] = 1;
  const std::vector<SpectrogramColumn> hit = columns_of(SpectrogramMode::kMultiResolution, click);
  for (const size_t column : {98, 102})
    EXPECT_LT(hit[column][row_of(5000)], hit[100][row_of(5000)] - 60);  // 21 ms away.
}

TEST(Spectrogram, ReassignmentDrawsASweepAndAVibratoAsHairlines) {
  for (const auto cents_at : {+[](double seconds) { return 600 * seconds; },
                              +[](double seconds) { return 30 * std::sin(kTurn * 5 * seconds); }}) {
    std::vector<float> sound(48000);
    double turns = 0;
    for (size_t n = 0; n < sound.size(); ++n)
      sound[n] = 0.3 * std::sin(kTurn * (turns += 440 * std::exp2(cents_at(n / 48000.0) / 1200) / 48000));
    const std::vector<SpectrogramColumn> sharp = columns_of(SpectrogramMode::kReassigned, sound);
    const std::vector<SpectrogramColumn> plain = columns_of(SpectrogramMode::kPlain, sound);
    for (size_t c = 20; c < 70; ++c) {
      EXPECT_LE(line_width(sharp[c]), 3) << c;  // 30 cents.
      EXPECT_GE(line_width(plain[c]), 13) << c;
      EXPECT_NEAR(std::ranges::max_element(sharp[c]) - sharp[c].begin(),
                  row_of(440 * std::exp2(cents_at(c * kColumnHop / 48000.0) / 1200)), 1)
          << c;
    }
  }
}

TEST(Spectrogram, TheSmoothModeDrawsAToneInNoiseAsAFineLineAtItsLevel) {
  for (const double hz : {27.5, 55.0, 150.0, 441.0, 1300.0, 9000.0}) {
    const SpectrogramColumn column =
        columns_of(SpectrogramMode::kSmooth, mixed(sine(hz, -20, 1), white_noise(48000, 1, 0.003F)))[47];
    const float top_db = *std::ranges::max_element(column);
    EXPECT_NEAR(top_db, -20, 0.2) << hz;
    EXPECT_NEAR(column[row_of(hz)], -20, 0.3) << hz;
    const auto width = [](const SpectrogramColumn& levels) {
      return std::ranges::count_if(levels, [](float level_db) { return level_db > -26; });
    };
    EXPECT_LE(width(column),
              std::max(width(columns_of(SpectrogramMode::kPlain, sine(hz, -20, 1))[47]) / 2, 3L))
        << hz;
  }
}

TEST(Spectrogram, TheSmoothModeHalvesTheGrainOfNoise) {
  const auto grain_db = [](SpectrogramMode mode) {
    const std::vector<SpectrogramColumn> columns = columns_of(mode, white_noise(96000, 2));
    constexpr size_t kColumns = 140;
    double variances = 0;
    for (size_t row = row_of(250); row < row_of(850); ++row) {
      double sum = 0;
      double squares = 0;
      for (const SpectrogramColumn& column : std::span(columns).subspan(20, kColumns)) {
        sum += column[row];
        squares += column[row] * column[row];
      }
      variances += squares / kColumns - std::pow(sum / kColumns, 2);
    }
    return std::sqrt(variances / (row_of(850) - row_of(250)));
  };
  EXPECT_LT(grain_db(SpectrogramMode::kSmooth), grain_db(SpectrogramMode::kPlain) / 2);
}

TEST(Spectrogram, AClickIsBrightestInItsOwnColumnInEveryMode) {
  std::vector<float> click(48000);
  click[50 * kColumnHop] = 1;
  for (const auto& mode : kSpectrogramModes) {
    const std::vector<SpectrogramColumn> columns = columns_of(mode.value, click);
    const auto brightest = std::ranges::max_element(
        columns, {}, [](const SpectrogramColumn& column) { return column[row_of(8000)]; });
    EXPECT_EQ(brightest - columns.begin(), 50) << mode.key;
  }
}

TEST(Spectrogram, OneClickInALongFileShowsAtItsPixelWhateverTheHeaderSays) {
  for (const uint64_t expected_frames : {4800000, 48000}) {
    SpectrogramOverview overview({8000, 1}, {100, expected_frames, SpectrogramMode::kPlain});
    std::vector<float> second(8000);
    for (int s = 0; s < 600; ++s) {
      second[0] = s == 423 ? 0.5F : 0;
      overview.push(second);
    }
    const std::vector<SpectrogramColumn> pixels = overview.finish();
    const auto loudest = std::ranges::max_element(
        pixels, {}, [](const SpectrogramColumn& column) { return column[row_of(1000)]; });
    EXPECT_NEAR(loudest - pixels.begin(), 70, 1);
    EXPECT_GT((*loudest)[row_of(1000)],
              -56);  // A 512-point window leaves -48 dB of it, less 6 dB between two frames.
  }
}

}  // namespace
}  // namespace twiddle::test
