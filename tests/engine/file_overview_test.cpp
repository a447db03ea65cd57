#include "engine/file_overview.h"

#include <gtest/gtest.h>
#include <sys/stat.h>

#include <algorithm>

#include "base/wakeup.h"
#include "engine/overview_work.h"
#include "support/scratch.h"

namespace twiddle::test {
namespace {

constexpr int kOverviewRateHz = 8000;

/// A full-scale 1 kHz sine, which turns over from each channel to the next.
std::vector<float> opposed_sines(size_t channels, size_t seconds) {
  std::vector<float> samples(seconds * kOverviewRateHz * channels);
  for (size_t i = 0; i < samples.size(); ++i) {
    const size_t frame = i / channels;
    samples[i] = static_cast<float>(std::sin(kTwoPi * frame / 8) * (i % channels % 2 == 0 ? 1 : -1));
  }
  return samples;
}

FileSheets finished_sheets(OverviewWork& work, const FileOverview::Look& look) {
  work.look_at(look);
  while (work.step()) continue;
  return work.sheets();
}

double level_near_1_khz(const FileColumn& column) {
  const auto* row = &column.levels[static_cast<size_t>(SpectrogramRows::position_of(1000))];
  return *std::max_element(row - 1, row + 2) / FileColumn::kStepsPerDb;
}

class OverviewOfFile : public testing::Test {
protected:
  void write(int channels, std::vector<float> samples) const {
    scratch_.sound("sound.wav", {std::move(samples), kOverviewRateHz, channels});
  }

  Scratch scratch_;
  std::filesystem::path path_ = scratch_.path("sound.wav");
};

TEST_F(OverviewOfFile, AFullScaleSineReadsZeroAtEveryScale) {
  for (const int channels : {1, 2, 3}) {
    write(channels, opposed_sines(channels, 4));
    OverviewWork work(path_);
    for (const SpectrogramMode mode :
         {SpectrogramMode::kPlain, SpectrogramMode::kReassigned, SpectrogramMode::kSmooth}) {
      for (const double seconds : {4.0, 0.5, 0.05}) {
        FileColumn pixel;
        ASSERT_TRUE(finished_sheets(work, {2 - seconds / 2, 2 + seconds / 2, 25, {}, mode})
                        .read(2, 2 + seconds / 25, pixel));
        EXPECT_NEAR(level_near_1_khz(pixel), 0, 0.05) << channels << " channels, " << seconds << " s";
        EXPECT_NEAR(pixel.wave.sides[0].highest, 1, 1e-6);
        EXPECT_NEAR(pixel.wave.mean_square, 0.5, 0.01);
      }
    }
  }
}

TEST_F(OverviewOfFile, TheEndOfALongFileIsSketchedBeforeItIsRead) {
  std::vector<float> samples = opposed_sines(1, 130);
  std::fill_n(samples.begin(), samples.size() / 2, 0.0F);
  write(1, samples);
  OverviewWork work(path_);
  work.look_at({.columns = 100});
  for (int step = 0; step < 4; ++step) work.step();
  FileColumn pixel;
  EXPECT_FALSE(work.sheets().read(120, 121, pixel));
  ASSERT_TRUE(work.sheets().show(120, 121, pixel));
  EXPECT_NEAR(level_near_1_khz(pixel), 0, 0.05);
  ASSERT_TRUE(work.sheets().show(40, 41, pixel));
  EXPECT_LT(level_near_1_khz(pixel), -200);
}

TEST_F(OverviewOfFile, AClickKeepsItsPixelInZoomsAndPans) {
  std::vector<float> samples(size_t{2} * 30 * kOverviewRateHz);
  constexpr size_t kClickFrame = 171234;
  constexpr double kClickSeconds = (kClickFrame + 0.5) / kOverviewRateHz;
  samples[2 * kClickFrame + 1] = 0.5F;
  write(2, samples);
  OverviewWork work(path_);
  for (const auto& [start, end] : {std::pair{0.0, 30.0}, {20.0, 22.0}, {21.2, 23.2}, {21.38, 21.43}}) {
    const FileSheets sheets = finished_sheets(work, {start, end, 100});
    const double pixel_seconds = (end - start) / 100;
    std::vector<double> levels_db(100);
    std::vector<float> peaks(100);
    for (size_t x = 0; x < 100; ++x) {
      FileColumn pixel;
      ASSERT_TRUE(sheets.read(start + x * pixel_seconds, start + (x + 1) * pixel_seconds, pixel));
      levels_db[x] = std::ranges::max(pixel.levels) / FileColumn::kStepsPerDb;
      peaks[x] = pixel.wave.sides[1].highest;
    }
    const double click_pixel = (kClickSeconds - start) / pixel_seconds - 0.5;
    EXPECT_NEAR(std::ranges::max_element(levels_db) - levels_db.begin(), click_pixel, 1.5) << start;
    EXPECT_GT(std::ranges::max(levels_db), -58);  // 512 points leave -51 dB of it, less 6 between two frames.
    EXPECT_NEAR(std::ranges::max_element(peaks) - peaks.begin(), click_pixel, 1);
    EXPECT_EQ(std::ranges::max(peaks), 0.5F);
  }
  FileColumn left;
  ASSERT_TRUE(finished_sheets(work, {0, {}, 100, 0}).read(0, 30, left));
  EXPECT_EQ(left.wave.sides[1].highest, 0);
}

TEST_F(OverviewOfFile, TheCoarsePictureStandsInForANewLook) {
  write(1, opposed_sines(1, 4));
  OverviewWork work(path_);
  finished_sheets(work, {0, {}, 20});
  work.look_at({1, 1.05, 20});
  FileColumn pixel;
  ASSERT_TRUE(work.sheets().read(1, 1.0025, pixel));
  EXPECT_NEAR(level_near_1_khz(pixel), 0, 0.05);
}

TEST_F(OverviewOfFile, AFileThatIsCutShortShowsWhatItHas) {
  write(1, opposed_sines(1, 8));
  std::filesystem::resize_file(path_,
                               std::filesystem::file_size(path_) - 5 * sizeof(float) * kOverviewRateHz);
  OverviewWork work(path_);
  FileColumn pixel;
  ASSERT_TRUE(finished_sheets(work, {0, {}, 20}).read(1, 1.15, pixel));
  EXPECT_NEAR(level_near_1_khz(pixel), 0, 0.05);
  EXPECT_DOUBLE_EQ(work.duration_seconds(), 3);
}

TEST_F(OverviewOfFile, APipeIsNeverOpened) {
  ASSERT_EQ(::mkfifo(path_.c_str(), 0600), 0);
  for (const std::filesystem::path& path : {path_, std::filesystem::path("-")}) {
    OverviewWork work(path);
    EXPECT_TRUE(finished_sheets(work, {0, {}, 20}).sheets.empty());
    EXPECT_NE(work.problem().find("pipe"), std::string::npos);
  }
}

TEST_F(OverviewOfFile, ItsThreadTellsWhenItIsDone) {
  write(2, opposed_sines(2, 4));
  Wakeup news;
  FileOverview overview(path_, [&] { news.ring(); });
  overview.look_at({0, {}, 50});
  while (!overview.is_done()) ASSERT_TRUE(news.sleep(30));
  EXPECT_DOUBLE_EQ(overview.duration_seconds(), 4);
  EXPECT_NEAR(overview.highest_db(1, 2, 900, 1100).value_or(-99), 0, 0.05);
  EXPECT_LT(overview.highest_db(1, 2, 2000, 3000).value_or(-99), -80);
  EXPECT_EQ(overview.problem(), "");
}

}  // namespace
}  // namespace twiddle::test
