#include "piano/partial_series.h"

#include <algorithm>
#include <array>

#include "dsp/units.h"
#include "piano/stiffness.h"
#include "tuner/notes.h"
#include "tuner/partial_line.h"

namespace twiddle {
namespace {

/// A0 and C8, with room for the stretch and for any pitch of the whole.
constexpr double kLowestFirstHz = 23;
constexpr double kHighestFirstHz = 4750;

constexpr int kMostPartials = 48;
constexpr int kMostFittedPartials = 24;  ///< Higher ones crowd with the products of lower ones.
constexpr size_t kSeedPeaks = 5;         ///< Each of the strongest is tried as each partial up to the next.
constexpr int kMostSeedPartial = 16;

/// Of a usual piano's B: where a search starts, and what it may come to. Wound strings differ far more.
constexpr std::array<double, 4> kStartRatios{0.5, 1, 2, 4};
constexpr double kLeastRatio = 0.2;
constexpr double kMostRatio = 12;

/// How far from its place a partial may lie: a share of its frequency, but never far into the gap.
constexpr double kPlaceShare = 0.007;
constexpr double kLeastPlaceHz = 1;
constexpr double kMostGapShare = 0.12;

/// A soundboard hardly gives out lower partials, so they are not missed.
constexpr double kRadiatedFromHz = 90;

/// A partial this far under the stronger of its neighbours begins to count as a gap.
constexpr double kGapDb = -26;

/// From here the first partial is strong, and is read by itself.
constexpr double kFirstAloneFromHz = 250;

/// The soundboard also gives out whole multiples of a strong first partial, up to this one.
constexpr int kMostMultiple = 3;

/// One string accounts for this much of the peaks' power, and has this many of its partials. The notes of a
/// chord either leave power over, or make a series full of gaps on a note under them.
constexpr double kLeastPowerShare = 0.9;
constexpr double kLeastFullness = 0.75;

/// A fifth fills two thirds of the series an octave under it, but leaves partials 1, 5, 7 and 11 empty.
constexpr double kLeastOwnShare = 0.05;

using Partials = std::array<const StrokePeak*, kMostPartials + 2>;  ///< By number.

struct StiffString {
  double first_hz = 0;
  double inharmonicity = 0;
  double hz(int number) const { return first_hz * partial_ratio(number, inharmonicity); }
};

double usual_inharmonicity(double first_hz) {
  return StiffnessModel{}.at(kNoteA4 + cents_between(440, first_hz) / 100);
}

/// Hum beside a note makes no chord.
bool lies_on_mains(double hz) {
  constexpr double kHighestHumHz = 365;
  constexpr double kMainsDriftShare = 0.004;
  const double miss_hz = std::min(std::abs(std::remainder(hz, 50)), std::abs(std::remainder(hz, 60)));
  return hz < kHighestHumHz && miss_hz < kMainsDriftShare * hz;
}

const StrokePeak* strongest_near(std::span<const StrokePeak> peaks, double hz, double first_hz) {
  const double reach_hz = std::min(std::max(kLeastPlaceHz, kPlaceShare * hz), kMostGapShare * first_hz);
  const StrokePeak* strongest = nullptr;
  for (auto peak = std::ranges::lower_bound(peaks, hz - reach_hz, {}, &StrokePeak::hz);
       peak != peaks.end() && peak->hz <= hz + reach_hz; ++peak) {
    if (strongest == nullptr || peak->weight > strongest->weight) strongest = &*peak;
  }
  return strongest;
}

/// Partials that lie far from `string` hardly count.
StiffString refitted(const StiffString& string, const Partials& partials, int highest, double scatter_cents) {
  PartialLine line;
  for (int number = 1; number <= highest; ++number) {
    const StrokePeak* peak = partials[number];
    if (peak == nullptr) continue;
    const double miss = cents_between(string.hz(number), peak->hz) / scatter_cents;
    line.add(number, peak->hz, number * std::sqrt(peak->weight) / (1 + miss * miss));
  }
  if (!line.has_slope()) return string;
  const double usual = usual_inharmonicity(string.first_hz);
  const double free = line.slope() / line.intercept_with(line.slope());
  if (!std::isfinite(free)) return string;
  const double inharmonicity = std::clamp(free, kLeastRatio * usual, kMostRatio * usual);
  return {std::sqrt(line.mean_y() / (1 + inharmonicity * line.mean_x()) * (1 + inharmonicity)),
          inharmonicity};
}

/// Up to where its partials have nine tenths of their weight.
double fullness_of(const StiffString& string, const Partials& partials) {
  const auto weight = [&](int number) { return partials[number] != nullptr ? partials[number]->weight : 0; };
  double total = 0;
  for (int number = 1; number <= kMostPartials; ++number) total += weight(number);
  double passed = 0;
  double present = 0;
  int expected = 0;
  for (int number = 1; number <= kMostPartials && passed < 0.9 * total; ++number) {
    passed += weight(number);
    if (string.hz(number) < kRadiatedFromHz) continue;
    ++expected;
    const double full = std::max(weight(number - 1), weight(number + 1)) * db_to_amplitude(kGapDb);
    if (weight(number) > 0) present += weight(number) >= full ? 1 : weight(number) / full;
  }
  return expected > 0 ? present / expected : 0;
}

/// Each partial that is found tells better where the next must lie.
PartialSeries followed(std::span<const StrokePeak> peaks, StiffString string, int seed_number) {
  constexpr double kSearchScatterCents = 8;
  Partials partials{};
  for (int number = 1; number <= kMostPartials; ++number) {
    partials[number] = strongest_near(peaks, string.hz(number), string.first_hz);
    const bool is_past_soundboard = string.hz(number) > 3 * kRadiatedFromHz;
    if (partials[number] != nullptr && number >= seed_number && is_past_soundboard)
      string = refitted(string, partials, number, kSearchScatterCents);
  }
  for (const double scatter_cents : {4.0, 2.0, 1.0})
    string = refitted(string, partials, kMostFittedPartials, scatter_cents);

  PartialSeries series{.first_partial_hz = string.first_hz, .fullness = fullness_of(string, partials)};
  if (partials[1] != nullptr && string.first_hz > kFirstAloneFromHz)
    series.first_partial_hz = partials[1]->hz;
  const double ratio = string.inharmonicity / usual_inharmonicity(string.first_hz);
  if (std::ssize(partials) - std::ranges::count(partials, nullptr) >= 3 && ratio > 1.05 * kLeastRatio &&
      ratio < 0.95 * kMostRatio)
    series.inharmonicity = string.inharmonicity;
  for (int number = 1; number <= kMostPartials; ++number) {
    if (partials[number] != nullptr) series.partials[number] = *partials[number];
  }
  series.is_harmonic = series.partials.size() >= 3 && ratio <= 1.05 * kLeastRatio;

  double total = 0;
  double total_power = 0;
  for (const StrokePeak& peak : peaks) {
    const double power = peak.weight * peak.weight;
    const bool is_partial = std::ranges::find(partials, &peak) != partials.end();
    const double multiple = std::round(peak.hz / series.first_partial_hz);
    const bool is_multiple =
        multiple <= kMostMultiple &&
        std::abs(peak.hz - multiple * series.first_partial_hz) < 2 * kPlaceShare * peak.hz;
    total += peak.weight;
    if (is_partial) series.share += peak.weight;
    if (peak.hz > string.hz(kMostPartials) || (!is_partial && lies_on_mains(peak.hz))) continue;
    total_power += power;
    if (is_partial || is_multiple) series.power_share += power;
  }
  for (int number = 1; number <= kMostPartials; ++number) {
    if (partials[number] != nullptr && number % 2 != 0 && number % 3 != 0)
      series.own_share += partials[number]->weight / series.share;
  }
  series.share /= total;
  if (total_power > 0) series.power_share /= total_power;
  return series;
}

}  // namespace

bool PartialSeries::is_one_string() const {
  return power_share >= kLeastPowerShare && fullness >= kLeastFullness && own_share >= kLeastOwnShare;
}

std::optional<PartialSeries> best_series(std::span<const StrokePeak> peaks) {
  std::vector<StrokePeak> seeds(std::min(kSeedPeaks, peaks.size()));
  std::ranges::partial_sort_copy(peaks, seeds, std::greater(), &StrokePeak::weight, &StrokePeak::weight);
  std::optional<PartialSeries> best;
  for (const StrokePeak& seed : seeds) {
    for (int number = 1; number <= kMostSeedPartial; ++number) {
      for (const double ratio : kStartRatios) {
        const double inharmonicity = ratio * usual_inharmonicity(seed.hz / number);
        const double first_hz = seed.hz / partial_ratio(number, inharmonicity);
        if (first_hz < kLowestFirstHz || first_hz > kHighestFirstHz) continue;
        const PartialSeries series = followed(peaks, {first_hz, inharmonicity}, number);
        if (series.share * series.fullness > (best ? best->share * best->fullness : 0)) best = series;
      }
    }
  }
  return best;
}

}  // namespace twiddle
