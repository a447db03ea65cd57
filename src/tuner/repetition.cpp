#include "tuner/repetition.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace twiddle {
namespace {

/// Less would let noise look alike by chance.
constexpr double kLeastComparedSeconds = 0.005;

/// A short look places a new note within half a semitone.
constexpr double kSearchedShare = 0.03;
constexpr size_t kMostTriedLags = 24;

float product_sum(std::span<const float> first, std::span<const float> second) {
  return std::transform_reduce(first.begin(), first.end(), second.begin(), 0.0F);
}

}  // namespace

double repetition_error(std::span<const float> sound, double rate_hz, double frequency_hz) {
  const double period_frames = rate_hz / frequency_hz;
  const auto count = static_cast<size_t>(std::max(period_frames, kLeastComparedSeconds * rate_hz));
  const auto first_lag = static_cast<size_t>((1 - kSearchedShare) * period_frames);
  const auto last_lag = static_cast<size_t>((1 + kSearchedShare) * period_frames) + 1;
  const std::span<const float> newest = sound.last(std::min(count, sound.size()));
  const double energy = product_sum(newest, newest);
  double best = 0;
  for (size_t lag = first_lag; lag <= last_lag && lag + count <= sound.size();
       lag += 1 + (last_lag - first_lag) / kMostTriedLags) {
    const std::span<const float> before = sound.last(count + lag).first(count);
    best =
        std::max(best, product_sum(newest, before) / std::sqrt(energy * product_sum(before, before) + 1e-60));
  }
  return 1 - best;
}

}  // namespace twiddle
