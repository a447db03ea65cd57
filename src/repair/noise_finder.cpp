#include "repair/noise_finder.h"

#include <numeric>

#include "fft/vector_math.h"

namespace twiddle {
namespace {

/// A quarter of a second, which fits between two phrases.
constexpr size_t kFramesInMoment = 4;

/// Less than either is a fade, an echo or an edit, and not the noise of the whole.
constexpr size_t kLeastPauseMoments = 3;
constexpr double kLeastPauseShare = 0.02;

/// How far real noise strays from its usual level.
constexpr int kPauseSpreadDb = 2;

/// A pause lies this far under the mean level. Without that, a drone or a dense mix would be its own noise.
constexpr double kLeastPauseDepthDb = 6;

/// Steady noise falls this far under its mean in one moment of a thousand; a soft note is gone for long.
constexpr double kAbsentDb = 10;
constexpr double kMostAbsentShare = 0.05;

/// Half of a moment's level is its power. The other is the mean in decibels of half octaves over this range,
/// so that rumble cannot hide a voice.
constexpr double kLowestPauseBandHz = 100;
constexpr double kHighestPauseBandHz = 8000;

constexpr double kLowestBinDb = -220;
constexpr double kBinStepDb = 2;
constexpr size_t kBinStepCount = 110;

size_t bin_step_of(double level_db) {
  const double step = (level_db - kLowestBinDb) / kBinStepDb;
  return step > 0 ? static_cast<size_t>(std::min(step, kBinStepCount - 1.0)) : 0;
}

}  // namespace

NoiseFinder::NoiseFinder(StreamFormat format)
    : rate_hz_(format.rate_hz),
      frames_(format, noise_hop(format.rate_hz, kFileNoiseFrameSeconds), NoiseFrames::Start::kAtSound),
      moment_(frames_.bin_count()),
      moment_db_(frames_.bin_count()),
      bin_counts_(kBinStepCount * frames_.bin_count()) {}

void NoiseFinder::add(std::span<const float> frames) {
  frames_.push(frames, [&] {
    if (frames_.is_silent()) return;
    add_scaled_samples(frames_.power(), 1.0F / kFramesInMoment, moment_);
    if (++frames_in_moment_ < kFramesInMoment) return;
    file_moment();
    frames_in_moment_ = 0;
    std::ranges::fill(moment_, 0.0F);
  });
}

int NoiseFinder::moment_level_db() const {
  const double bin_hz = rate_hz_ / 2 / frames_.hop();
  const size_t end = std::min(moment_.size(), static_cast<size_t>(kHighestPauseBandHz / bin_hz));
  double sum_db = 0;
  size_t band_count = 0;
  for (size_t low = std::min(static_cast<size_t>(kLowestPauseBandHz / bin_hz), end - 1); low < end;) {
    const size_t high = std::min(end, static_cast<size_t>(low * std::numbers::sqrt2) + 1);
    sum_db += power_to_db(std::accumulate(moment_.begin() + low, moment_.begin() + high, 0.0));
    ++band_count;
    low = high;
  }
  const double total_db = power_to_db(std::accumulate(moment_.begin(), moment_.end(), 0.0));
  return static_cast<int>(std::lround(std::min((sum_db / band_count + total_db) / 2, -kSilenceDb)));
}

void NoiseFinder::file_moment() {
  Moments& alike = by_level_db_[moment_level_db()];
  alike.summed_power.resize(moment_.size());
  for (size_t k = 0; k < moment_.size(); ++k) alike.summed_power[k] += moment_[k];
  ++alike.count;
  ++moment_count_;
  power_to_decibels(moment_, moment_db_);
  for (size_t k = 0; k < moment_.size(); ++k) ++bin_counts_[bin_step_of(moment_db_[k]) * moment_.size() + k];
}

NoiseFinder::Moments NoiseFinder::moments_between(int lowest_db, int highest_db) const {
  Moments all{.summed_power = std::vector<double>(moment_.size())};
  for (const auto& [level_db, alike] : by_level_db_) {
    if (level_db < lowest_db || level_db > highest_db) continue;
    all.count += alike.count;
    for (size_t k = 0; k < moment_.size(); ++k) all.summed_power[k] += alike.summed_power[k];
  }
  return all;
}

size_t NoiseFinder::count_around(int level_db) const {
  size_t count = 0;
  for (auto at = by_level_db_.lower_bound(level_db - 1); at != by_level_db_.upper_bound(level_db + 1); ++at)
    count += at->second.count;
  return count;
}

std::optional<int> NoiseFinder::pause_level_db() const {
  const size_t needed = std::max(kLeastPauseMoments, static_cast<size_t>(kLeastPauseShare * moment_count_));
  for (const auto& [lowest_db, alike] : by_level_db_) {
    if (count_around(lowest_db) < needed) continue;
    int level_db = lowest_db;
    while (level_db < lowest_db + kPauseSpreadDb && count_around(level_db + 1) > count_around(level_db))
      ++level_db;
    return level_db;
  }
  return std::nullopt;
}

/// How much of the time the noise is missing, by the power of its bins.
double NoiseFinder::absent_share(std::span<const float> noise) const {
  double absent = 0;
  double total = 0;
  for (size_t k = 0; k < noise.size(); ++k) {
    size_t count = 0;
    const size_t end = bin_step_of(power_to_db(noise[k]) - kAbsentDb + kBinStepDb / 2);
    for (size_t step = 0; step < end; ++step) count += bin_counts_[step * noise.size() + k];
    absent += static_cast<double>(noise[k]) * count / moment_count_;
    total += noise[k];
  }
  return total > 0 ? absent / total : 1;
}

std::optional<NoiseProfile> NoiseFinder::profile() const {
  const std::optional<int> level_db = pause_level_db();
  if (!level_db) return std::nullopt;
  const Moments pauses = moments_between(*level_db - kPauseSpreadDb, *level_db + kPauseSpreadDb);
  const Moments whole = moments_between(by_level_db_.begin()->first, by_level_db_.rbegin()->first);
  const auto mean_db = [](const Moments& moments) {
    return power_to_db(std::accumulate(moments.summed_power.begin(), moments.summed_power.end(), 0.0) /
                       moments.count);
  };
  NoiseProfile noise{.rate_hz = rate_hz_, .power = std::vector<float>(moment_.size())};
  for (size_t k = 0; k < noise.power.size(); ++k)
    noise.power[k] = static_cast<float>(pauses.summed_power[k] / pauses.count);
  if (mean_db(whole) - mean_db(pauses) < kLeastPauseDepthDb || absent_share(noise.power) > kMostAbsentShare)
    return std::nullopt;
  return noise;
}

}  // namespace twiddle
