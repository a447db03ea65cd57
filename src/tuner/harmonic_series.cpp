#include "tuner/harmonic_series.h"

#include <algorithm>
#include <array>

#include "dsp/units.h"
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

/// With a margin, so that each has a peak of its own.
constexpr double kResolvingPeriods = 3.5;

/// A partial may lie half a semitone off for vibrato, and a fifth of a bin for noise. But it never reaches
/// more than a fifth of the way to the next, or a low note would match everything by chance.
constexpr double kVibratoShare = 0.028;
constexpr double kPeakErrorBins = 0.2;
constexpr double kMostSpacingShare = 0.2;

/// A high partial with no neighbour counts this much, and in full once they have a tenth of its weight.
constexpr double kLoneTrust = 0.6;
constexpr double kTrustPerCompany = 4;
constexpr double kSubharmonicShare = 0.95;

/// Guesses that differ by less end in the same fit.
constexpr double kSameGuessShare = 0.004;

/// Noise scores less, and a note beside another of its own level more.
constexpr double kLeastScore = 0.42;

/// 18 dB, summed over its partials. With half of that, over many periods, it is a faint note.
constexpr double kLeastNoteClearance = 60;
constexpr double kLeastFaintPeriods = 20;
constexpr double kQuietestNoteDb = -80;

double tolerance_hz(double partial_hz, double spacing_hz, double window_seconds) {
  return std::min(kVibratoShare * partial_hz + kPeakErrorBins / window_seconds,
                  kMostSpacingShare * spacing_hz);
}

bool is_periodic(const Series& series, const PeakList& list) {
  return series.score > kLeastScore && resolves(list, series.frequency_hz);
}

/// Rumble makes lone low peaks, so a note down there needs partials, or to be nearly all that there is.
double least_purity(const Series& series, const PeakList& list) {
  constexpr double kWithPartials = 0.2;
  constexpr double kLoneAndLow = 0.7;
  constexpr double kLoneAndHigh = 0.01;
  constexpr double kHighPeriods = 30;
  if (series.partial_count >= 3) return kWithPartials;
  return series.frequency_hz * list.window_seconds < kHighPeriods ? kLoneAndLow : kLoneAndHigh;
}

bool stands_out(const Series& series, const PeakList& list) {
  return series.clearance > kLeastNoteClearance && series.purity > least_purity(series, list) &&
         amplitude_to_db(series.amplitude) > kQuietestNoteDb;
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
    const double room_above = fit.room_above_hz(n);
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
    const double trust = n <= 2 ? 1 : std::min(kLoneTrust + kTrustPerCompany * company / weights[n], 1.0);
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
    series.is_subharmonic = series.is_subharmonic || on_multiples > kSubharmonicShare * series.explained;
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
      if (guess_hz > kHighestPitchHz || std::ranges::any_of(tried_hz, [&](double hz) {
            return std::abs(hz / guess_hz - 1) < kSameGuessShare;
          }))
        continue;
      tried_hz.push_back(guess_hz);
      const Series series = match_series(list, guess_hz);
      if (series.partial_count > 0 && !series.is_subharmonic && (!best || series.score > best->score))
        best = series;
    }
  }
  return best;
}

bool is_same_note(double first_hz, double second_hz) {
  constexpr double kSameNoteCents = 70;
  return std::abs(cents_between(first_hz, second_hz)) < kSameNoteCents;
}

bool is_overtone(double frequency_hz, double base_hz) {
  const double number = std::round(frequency_hz / base_hz);
  return number >= 2 && is_same_note(number * base_hz, frequency_hz);
}

bool resolves(const PeakList& list, double frequency_hz) {
  return frequency_hz * list.window_seconds >= kResolvingPeriods;
}

bool is_convincing(const Series& series, const PeakList& list) {
  return is_periodic(series, list) && stands_out(series, list);
}

bool is_faint(const Series& series, const PeakList& list) {
  return is_periodic(series, list) && !stands_out(series, list) &&
         series.clearance > kLeastNoteClearance / 2 &&
         series.frequency_hz * list.window_seconds >= kLeastFaintPeriods;
}

}  // namespace twiddle
