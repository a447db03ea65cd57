#include <gtest/gtest.h>

#include "analysis/live_spectrum.h"
#include "analysis/tones.h"
#include "plot/label_places.h"
#include "support/signals.h"

namespace twiddle::test {
namespace {

std::vector<Tone> labelled_tones(const std::vector<float>& sound, ToneSearch search) {
  LiveSpectrum spectrum({48000, 1}, {}, Averaging::kInfinite);
  spectrum.push(sound);
  search.least_prominence_db = 9;
  return strongest_tones(spectrum.current(), search);
}

TEST(PeakLabels, AToneWithVibratoComesBeforeAWeakerSteadyOne) {
  std::vector<float> sung(96000);
  double turns = 0;
  for (size_t n = 0; n < sung.size(); ++n)
    sung[n] = 0.5 * std::sin(kTurn * (turns += (2000 + 50 * std::sin(kTurn * 5.3 * n / 48000)) / 48000));
  EXPECT_NEAR(labelled_tones(mixed(sung, sine(500, -40, 2)), {}).at(0).frequency_hz, 2000, 60);
}

TEST(PeakLabels, TheStrongestKeepsItsLabelBetweenCloseNeighbours) {
  const std::vector<float> cluster = mixed(mixed(sine(1000, -20, 2), sine(982, -24, 2)), sine(1018, -24, 2));
  EXPECT_NEAR(labelled_tones(cluster, {}).at(0).frequency_hz, 1000, 1);
}

TEST(PeakLabels, AToneBetweenBinsComesBeforeManyWeakerOnesOnBins) {
  constexpr double kBinHz = 48000.0 / 8192;
  std::vector<float> sound = sine(100.5 * kBinHz, -30, 1);
  for (int i = 2; i < 12; ++i) sound = mixed(sound, sine(100 * i * kBinHz, -30.5, 1));
  EXPECT_NEAR(labelled_tones(sound, {}).at(0).frequency_hz, 100.5 * kBinHz, 0.05);
}

TEST(PeakLabels, TiltChangesTheOrderAndNotTheLevel) {
  const Tone tone =
      labelled_tones(mixed(sine(100, -20, 1), sine(6400, -30, 1)), {.tilt_db_per_octave = 3}).at(0);
  EXPECT_NEAR(tone.frequency_hz, 6400, 0.05);
  EXPECT_NEAR(tone.level_db, -30, 0.05);
}

TEST(PeakLabels, AToneJustInsideTheEdgeCounts) {
  EXPECT_NEAR(
      labelled_tones(mixed(sine(1000, -20, 1), sine(500, -40, 1)), {.high_hz = 1000.5}).at(0).frequency_hz,
      1000, 0.05);
}

TEST(PeakLabels, CrowdedLabelsAllFindAPlaceAndCoverNoPeak) {
  std::mt19937 random(1);
  for (int round = 0; round < 200; ++round) {
    std::vector<LabelWish> wishes(4);
    for (LabelWish& wish : wishes)
      wish = {static_cast<float>(random() % 100), static_cast<float>(random() % 40), 130, 20};
    const std::vector<std::optional<LabelBox>> places = place_labels(wishes, {0, 0, 400, 100}, 7);
    for (size_t i = 0; i < wishes.size(); ++i) {
      ASSERT_TRUE(places[i]);
      const LabelBox& box = *places[i];
      EXPECT_TRUE(box.left >= 0 && box.top >= 0 && box.right <= 400 && box.bottom <= 100);
      for (const LabelWish& peak : wishes)
        EXPECT_TRUE(peak.x <= box.left - 7 || peak.x >= box.right + 7 || peak.y <= box.top - 7 ||
                    peak.y >= box.bottom + 7);
      for (size_t other = 0; other < i; ++other) EXPECT_FALSE(box.overlaps(*places[other]));
    }
  }
}

}  // namespace
}  // namespace twiddle::test
