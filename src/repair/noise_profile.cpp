#include "repair/noise_profile.h"

#include <fmt/core.h>

#include <stdexcept>

namespace twiddle {

std::vector<float> noise_in_bins(const NoiseProfile& noise, double rate_hz, size_t hop) {
  std::vector<float> bins(hop + 1);
  if (noise.power.size() < 2) return bins;
  const double last = noise.power.size() - 1;
  const double step = rate_hz / hop / (noise.rate_hz / last);  // In the profile's bins, as is the reach.
  // A shorter frame spreads a tone further. This triangle has nearly the width of its window's peak.
  const double reach = std::max(1.0, 1.4 * step - 0.4);
  for (size_t k = 0; k < bins.size() && k * step < last + 0.5; ++k) {
    const double centre = k * step;
    double sum = 0;
    double total_weight = 0;
    for (auto i = static_cast<size_t>(std::max(0.0, std::ceil(centre - reach)));
         i <= std::min(last, centre + reach); ++i) {
      const double weight = reach - std::abs(i - centre);
      sum += weight * noise.power[i];
      total_weight += weight;
    }
    bins[k] = static_cast<float>(sum / total_weight);
  }
  return bins;
}

NoiseLearner::NoiseLearner(StreamFormat format)
    : format_(format),
      frames_(format, noise_hop(format.rate_hz, kFileNoiseFrameSeconds), NoiseFrames::Start::kAtSound),
      sum_(frames_.bin_count()) {}

void NoiseLearner::add(std::span<const float> frames) {
  added_frames_ += frames.size() / format_.channels;
  frames_.push(frames, [&] {
    if (frames_.is_silent()) return;
    const std::span<const float> power = frames_.power();
    for (size_t k = 0; k < sum_.size(); ++k) sum_[k] += power[k];
    ++summed_count_;
  });
}

NoiseProfile NoiseLearner::profile() const {
  if (added_frames_ + 1 < format_.frames_in(kShortestNoiseSeconds)) {
    throw std::runtime_error(fmt::format("the noise sample is too short: it has {:.3g} s, and needs {} s",
                                         added_frames_ / format_.rate_hz, kShortestNoiseSeconds));
  }
  if (summed_count_ == 0)
    throw std::runtime_error("the noise sample is silent. Choose a pause in which the noise is heard.");
  NoiseProfile noise{.rate_hz = format_.rate_hz, .power = std::vector<float>(sum_.size())};
  for (size_t k = 0; k < sum_.size(); ++k) noise.power[k] = static_cast<float>(sum_[k] / summed_count_);
  return noise;
}

NoiseProfile noise_of_sample(StreamFormat format, std::span<const float> frames) {
  NoiseLearner learner(format);
  learner.add(frames);
  return learner.profile();
}

}  // namespace twiddle
