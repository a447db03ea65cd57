#include "repair/pause_emphasis.h"

#include <numeric>

#include "dsp/window.h"

namespace twiddle {
namespace {

constexpr size_t kEmphasisHop = PauseEmphasis::kFrameLength / 4;
constexpr size_t kEmphasisReachBins = 3;  ///< The band is as wide as two harmonics of the mains.
constexpr double kFloorRiseDbPerSecond = 2;

/// So that a silence or a fade does not outweigh all that follows it.
constexpr float kDeepestFloorShare = 1e-4F;

}  // namespace

PauseEmphasis::PauseEmphasis(StreamFormat format)
    : frames_({format.channels, kFrameLength, kEmphasisHop, kFrameLength - kEmphasisHop}),
      stft_(make_window(WindowShape::kHann, kFrameLength), kFrameLength),
      bins_(format.channels, AlignedVector<Complex>(stft_.bin_count())),
      floor_rise_(static_cast<float>(db_to_power(kFloorRiseDbPerSecond * kEmphasisHop / format.rate_hz))),
      power_(stft_.bin_count()),
      floor_(stft_.bin_count(), INFINITY) {
  resyntheses_.reserve(format.channels);
  for (size_t c = 0; c < format.channels; ++c) resyntheses_.emplace_back(stft_, kEmphasisHop);
}

std::span<const float> PauseEmphasis::process(std::span<const float> frames) {
  output_.clear();
  frames_.push(frames, [this] { take_frame(); });
  return output_;
}

void PauseEmphasis::take_frame() {
  std::ranges::fill(power_, 0);
  for (size_t c = 0; c < bins_.size(); ++c) {
    stft_.forward(frames_.channel(c), bins_[c]);
    for (size_t k = 0; k < power_.size(); ++k) power_[k] += std::norm(bins_[c][k]);
  }
  for (size_t k = 0; k < power_.size(); ++k) {
    const float band =
        std::accumulate(power_.begin() + (k - std::min(k, kEmphasisReachBins)),
                        power_.begin() + std::min(k + kEmphasisReachBins + 1, power_.size()), 1e-20F);
    floor_[k] = std::clamp(floor_[k] * floor_rise_, kDeepestFloorShare * band, band);
    for (AlignedVector<Complex>& bins : bins_) bins[k] *= floor_[k] / band;
  }
  const size_t first = output_.size();
  output_.resize(first + kEmphasisHop * bins_.size());
  for (size_t c = 0; c < bins_.size(); ++c)
    insert_channel(resyntheses_[c].add(bins_[c]), bins_.size(), c, std::span(output_).subspan(first));
}

}  // namespace twiddle
