#include "piano/string_search.h"

#include "dsp/units.h"

namespace twiddle {
namespace {

/// A sine that only rings on is no louder than before, beats apart.
constexpr double kStruckRiseDb = 2;
constexpr double kSameSineBins = 2;

/// Fainter than this beside what rings on, it may be only the fast partials of the same key, struck again.
constexpr double kLeastStruckDb = -10;

/// A partial is good if it is this clear of the noise, or nearly as clear as any, and is no mere trace.
constexpr double kGoodClearDb = 30;
constexpr double kNearlyClearestDb = 8;
constexpr double kTraceDb = -36;
constexpr int kFarthestStandIn = 3;

/// Another string's sine bends the reading if it is this near and this strong.
constexpr double kDisturbingHz = 12;
constexpr double kDisturbingDb = -20;

double strongest_weight(std::span<const StrokePeak> peaks) {
  return peaks.empty() ? 0 : std::ranges::max(peaks, {}, &StrokePeak::weight).weight;
}

std::optional<FoundString> one_string_among(std::span<const StrokePeak> peaks) {
  std::optional<PartialSeries> series = best_series(peaks);
  if (!series || !series->is_one_string() || series->is_harmonic) return std::nullopt;
  return FoundString{std::move(*series), {}};
}

bool is_disturbed(const StrokePeak& partial, std::span<const StrokePeak> others) {
  return std::ranges::any_of(others, [&](const StrokePeak& other) {
    return std::abs(other.hz - partial.hz) < kDisturbingHz &&
           other.weight > partial.weight * db_to_amplitude(kDisturbingDb);
  });
}

}  // namespace

FoundStrings find_strings(std::span<const float> sound, std::span<const float> before, double rate_hz) {
  const double seconds = static_cast<double>(sound.size()) / rate_hz;
  const std::vector<StrokePeak> peaks = stroke_peaks(sound, rate_hz, seconds);
  FoundStrings found{std::nullopt, one_string_among(peaks)};
  if (before.empty() || peaks.empty()) return found;

  const std::vector<StrokePeak> earlier = stroke_peaks(before, rate_hz, seconds);
  std::vector<StrokePeak> risen;
  std::vector<StrokePeak> left_over;
  std::ranges::partition_copy(peaks, std::back_inserter(risen), std::back_inserter(left_over),
                              [&](const StrokePeak& peak) {
                                return std::ranges::none_of(earlier, [&](const StrokePeak& old) {
                                  return std::abs(old.hz - peak.hz) * seconds < kSameSineBins &&
                                         old.weight * db_to_amplitude(kStruckRiseDb) > peak.weight;
                                });
                              });
  if (strongest_weight(risen) < strongest_weight(peaks) * db_to_amplitude(kLeastStruckDb)) return found;
  found.struck = left_over.empty() ? found.ringing : one_string_among(risen);
  if (!found.struck || !found.ringing) return found;

  constexpr double kOtherKeyCents = 50;
  if (std::abs(cents_between(found.struck->series.first_partial_hz, found.ringing->series.first_partial_hz)) >
      kOtherKeyCents)
    found.ringing->others = risen;
  return found;
}

std::optional<int> partial_to_follow(const FoundString& string, int wanted) {
  std::vector<std::pair<int, StrokePeak>> usable;  // The nearest first.
  double clearest_db = 0;
  double strongest = 0;
  for (int turn = 0; turn <= 2 * kFarthestStandIn; ++turn) {
    const auto partial = string.series.partials.find(wanted + (turn % 2 != 0 ? -(turn + 1) / 2 : turn / 2));
    if (partial == string.series.partials.end() || is_disturbed(partial->second, string.others)) continue;
    usable.emplace_back(*partial);
    clearest_db = std::max(clearest_db, partial->second.clear_db);
    strongest = std::max(strongest, partial->second.weight);
  }
  for (const auto& [number, peak] : usable) {
    if (peak.clear_db >= std::min(kGoodClearDb, clearest_db - kNearlyClearestDb) &&
        peak.weight >= strongest * db_to_amplitude(kTraceDb))
      return number;
  }
  return std::nullopt;
}

}  // namespace twiddle
