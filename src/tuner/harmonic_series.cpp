#include "tuner/harmonic_series.h"

#include <algorithm>
#include <array>

#include "tuner/string_fit.h"

namespace twiddle {
namespace {

constexpr int kMostHarmonics = 40;
constexpr size_t kSeedPeaks = 6;
constexpr int kHighestSeedHarmonic = 10;

/// The share of the weight that a note must newly explain to be worth an octave's step down.
constexpr double kChargePerOctave = 0.085;

/// Partials closer than this many bins run together.
constexpr double kResolvedBins = 2.6;

/// Wide enough for vibrato, narrow enough that a low note does not match everything by chance.
double tolerance_hz(double partial_hz, double spacing_hz, double window_seconds) {
  return std::min(0.028 * partial_hz + 0.2 / window_seconds, 0.2 * spacing_hz);
}

}  // namespace

Series match_series(const PeakList& list, double guess_hz) {
  Series series;
  StringFit fit(guess_hz);
  std::array<double, kMostHarmonics + 3> weights{};
  double power = 0;
  auto peak = list.peaks.begin();
  for (int n = 1; n <= kMostHarmonics && peak != list.peaks.end(); ++n) {
    const double expected_hz = fit.partial_hz(n);
    const double tolerance = tolerance_hz(expected_hz, guess_hz, list.window_seconds);
    const double room_above = std::min(fit.room_above_hz(n), 0.3 * guess_hz);
    const Peak* strongest = nullptr;
    for (; peak != list.peaks.end() && peak->frequency_hz < expected_hz + room_above + tolerance; ++peak) {
      const double miss =
          std::max({expected_hz - peak->frequency_hz, peak->frequency_hz - expected_hz - room_above, 0.0}) /
          tolerance;
      if (miss >= 1) continue;
      weights[n] += peak->weight * (1 - miss * miss);
      power += peak->amplitude * peak->amplitude;
      if (strongest == nullptr || peak->weight > strongest->weight) strongest = &*peak;
    }
    if (strongest == nullptr) continue;
    fit.add(n, strongest->frequency_hz, weights[n]);
    series.clearance += strongest->clearance;
  }

  double total = 1e-30;
  for (const Peak& each : list.peaks) total += each.weight;
  for (int n = 1; n <= kMostHarmonics; ++n) {
    if (weights[n] == 0) continue;
    // A real partial has company; a thump or another string that happens to fit has none.
    const double company = weights[n - 1] + weights[n + 1] + (n > 2 ? weights[n - 2] : 0) + weights[n + 2];
    const double trust = n <= 2 ? 1 : std::min(0.6 + 4 * company / weights[n], 1.0);
    series.explained += weights[n] / total;
    series.score += weights[n] / total * (trust - kChargePerOctave * std::log2(n));
  }
  series.frequency_hz = fit.partial_hz(1);
  series.amplitude = std::sqrt(power);
  series.purity = power / (list.total_power + 1e-30);
  series.partial_count = fit.count();
  for (const int step : {2, 3}) {
    double on_multiples = 0;
    for (int n = step; n <= kMostHarmonics; n += step) on_multiples += weights[n] / total;
    series.is_subharmonic = series.is_subharmonic || on_multiples > 0.95 * series.explained;
  }
  return series;
}

std::optional<Series> best_series(const PeakList& list) {
  std::vector<Peak> seeds = list.peaks;
  std::ranges::sort(seeds, std::greater{}, &Peak::weight);
  seeds.resize(std::min(seeds.size(), kSeedPeaks));
  const double lowest_hz = std::max(kLowestPitchHz, kResolvedBins / list.window_seconds);
  std::vector<double> tried_hz;
  std::optional<Series> best;
  for (const Peak& seed : seeds) {
    for (int n = 1; n <= kHighestSeedHarmonic && seed.frequency_hz / n >= lowest_hz; ++n) {
      const double guess_hz = seed.frequency_hz / n;
      if (guess_hz > kHighestPitchHz ||
          std::ranges::any_of(tried_hz, [&](double hz) { return std::abs(hz / guess_hz - 1) < 0.004; }))
        continue;
      tried_hz.push_back(guess_hz);
      const Series series = match_series(list, guess_hz);
      if (series.partial_count > 0 && !series.is_subharmonic && (!best || series.score > best->score))
        best = series;
    }
  }
  return best;
}

}  // namespace twiddle
