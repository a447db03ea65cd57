#include "measure/fault_signs.h"

#include "dsp/median.h"
#include "dsp/units.h"

namespace twiddle {
namespace {

constexpr size_t kLeastClippedSamples = 4;

/// Clipping by 1 dB gives 3.7%, and takes 0.4 dB off the level.
constexpr double kClippedOddHarmonics = 0.03;
constexpr double kLoudBandsDb = 10;  ///< Under the loudest. Further down, a speaker strains by nature.

constexpr double kShortestHoleSeconds = 0.0002;

/// This far under the usual level, the speaker no longer really plays.
constexpr double kPlayedBandsDb = 15;

}  // namespace

std::vector<JudgedBand> judged_bands(const SweptResponse& response) {
  std::vector<JudgedBand> bands;
  bands.reserve(60);
  for (int step = 0; step < 60; ++step) {
    const double hz = kLowestAudibleHz * std::exp2((step + 0.5) * kJudgedOctaves);
    if (response.covered().holds({hz, hz})) bands.push_back({hz, response.read(hz, kJudgedOctaves)});
  }
  return bands;
}

double usual_power(std::span<const JudgedBand> bands) {
  std::vector<double> levels;
  levels.reserve(bands.size());
  for (const JudgedBand& band : bands) {
    if (band.reading.stands_out_by(6)) levels.push_back(band.reading.level());
  }
  std::ranges::sort(levels, std::greater());
  return levels.empty() ? 0 : levels[std::min<size_t>(levels.size() / 2, 12)];
}

bool reaches_full_scale(std::span<const float> sweep, float full_scale) {
  // A float file can go beyond it unharmed.
  if (sweep.empty() || std::abs(sweep[index_of_largest(sweep)]) > 1.001F * full_scale) return false;
  const auto is_full = [&](float sample) { return std::abs(sample) >= 0.9999F * full_scale; };
  return static_cast<size_t>(std::ranges::count_if(sweep, is_full)) >= kLeastClippedSamples;
}

std::optional<double> overdriven_hz(const SweptResponse& response, const Harmonics& harmonics,
                                    std::span<const JudgedBand> bands) {
  double loudest = 0;
  for (const JudgedBand& band : bands) loudest = std::max(loudest, band.reading.level());
  std::optional<double> worst_hz;
  double worst = kClippedOddHarmonics * kClippedOddHarmonics;
  for (const JudgedBand& band : bands) {
    if (band.reading.level() < loudest / db_to_power(kLoudBandsDb)) continue;
    double share = 0;
    for (const int order : {3, 5}) {
      const double power = harmonics.power(order, band.hz, kJudgedOctaves);
      if (power <= 0) continue;
      // The room may favour the harmonic over its fundamental.
      share += power / std::max(band.reading.level(), response.read(order * band.hz, kJudgedOctaves).level());
    }
    if (share > worst) {
      worst = share;
      worst_hz = band.hz;
    }
  }
  return worst_hz;
}

bool has_hole(std::span<const float> sweep, double rate_hz) {
  constexpr size_t kEdge = 8;
  if (sweep.empty()) return false;
  float finest = 1;
  for (const float sample : sweep) finest = sample == 0 ? finest : std::min(finest, std::abs(sample));
  const float least_step = std::max(4 * finest, 0.005F * std::abs(sweep[index_of_largest(sweep)]));
  const auto is_loud = [&](size_t first) {
    return std::ranges::any_of(sweep.subspan(first, kEdge),
                               [&](float x) { return std::abs(x) > least_step; });
  };
  const auto shortest = std::max<size_t>(4, static_cast<size_t>(kShortestHoleSeconds * rate_hz));
  size_t run = 0;
  for (size_t n = kEdge; n + kEdge < sweep.size(); ++n) {
    if (sweep[n] != 0 && run >= shortest && (is_loud(n) || is_loud(n - run - kEdge))) return true;
    run = sweep[n] == 0 ? run + 1 : 0;
  }
  return false;
}

bool has_forerunner(const SweptResponse& response, std::span<const JudgedBand> bands, double usual) {
  constexpr double kLowestHz = 250;  // Below, equalizers of linear phase and early subwoofers do the same.
  constexpr double kLeastWorthHz = 0.2;
  constexpr double kOverOthers = 10;
  constexpr double kOverFar = 4;
  constexpr double kMostOverFar = 3000;
  constexpr size_t kNeighbours = 6;
  const PieceSpectrum near(response.sound(),
                           Gate{-0.05, -0.035, -0.014, -0.008}.moved(response.onset_seconds()));
  const PieceSpectrum far(response.sound(), Gate{-0.2, -0.17, -0.11, -0.08}.moved(response.onset_seconds()));
  std::vector<double> worths_hz(bands.size());
  for (size_t i = 0; i < bands.size(); ++i) {
    const HzSpan range = HzSpan::around(bands[i].hz, kJudgedOctaves);
    worths_hz[i] = near.power(range) * (range.high - range.low) / std::max(bands[i].reading.heard, 1e-30);
  }
  for (size_t i = 0; i < bands.size(); ++i) {
    if (bands[i].hz < kLowestHz || worths_hz[i] < kLeastWorthHz) continue;
    if (bands[i].reading.level() < usual / db_to_power(kPlayedBandsDb)) continue;
    const HzSpan range = HzSpan::around(bands[i].hz, kJudgedOctaves);
    // Further ahead, a knock is as strong, and the ringing of a filter is gone.
    const double over_far = near.density(range) / far.density({range.low, 1.25 * range.high});
    if (over_far < kOverFar || over_far > kMostOverFar) continue;
    const double noise = response.noise().density(range);
    const double around = upper_median_of({&worths_hz[i - std::min(i, kNeighbours)],
                                           worths_hz.data() + std::min(i + kNeighbours + 1, bands.size())});
    if (near.density(range) > kOverOthers * noise && worths_hz[i] > kOverOthers * around) return true;
  }
  return false;
}

bool is_played(const JudgedBand& band, double usual) {
  return band.reading.heard >= usual / db_to_power(kPlayedBandsDb);
}

bool has_late_part(const SweptResponse& response, std::span<const JudgedBand> bands, double usual) {
  constexpr double kLeastEarlyShare = 0.03;
  const PieceSpectrum early(response.sound(), Gate{-0.1, -0.05, 0.25, 0.3}.moved(response.onset_seconds()));
  const auto is_late = [&](const JudgedBand& band) {
    return is_played(band, usual) &&
           early.power(HzSpan::around(band.hz, kJudgedOctaves)) < kLeastEarlyShare * band.reading.level();
  };
  return std::ranges::count_if(bands, is_late) * kJudgedOctaves > 0.5;
}

}  // namespace twiddle
