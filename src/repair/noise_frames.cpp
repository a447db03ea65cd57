#include "repair/noise_frames.h"

#include <cmath>

#include "fft/radix_choice.h"
#include "fft/vector_math.h"

namespace twiddle {

size_t noise_hop(double rate_hz, double frame_seconds) {
  constexpr size_t kLaneCount = 16;
  size_t groups = std::max<size_t>(1, static_cast<size_t>(rate_hz * frame_seconds / 2) / kLaneCount);
  while (!is_smooth(groups)) --groups;
  return groups * kLaneCount;
}

NoiseFrames::NoiseFrames(StreamFormat format, size_t hop, Start start)
    : frames_({.channels = format.channels,
               .length = 2 * hop,
               .hop = hop,
               .leading_silence = start == Start::kBeforeSound ? hop : 0}),
      fft_(2 * hop),
      density_scale_(static_cast<float>(1 / (hop * format.rate_hz))),
      window_(2 * hop),
      windowed_(2 * hop),
      spectra_(format.channels, AlignedVector<Complex>(hop + 1)),
      power_(hop + 1) {
  for (size_t n = 0; n < window_.size(); ++n)
    window_[n] = static_cast<float>(std::sin(kPi * (n + 0.5) / window_.size()));
}

void NoiseFrames::transform() noexcept {
  std::ranges::fill(power_, 0.0F);
  size_t sounding_count = 0;
  for (size_t c = 0; c < spectra_.size(); ++c) {
    const std::span<const float> samples = frames_.channel(c);
    if (std::ranges::all_of(samples, [](float sample) { return sample == 0; })) {
      std::ranges::fill(spectra_[c], Complex());
      continue;
    }
    multiply_samples(samples, window_, windowed_);
    fft_.forward(windowed_, spectra_[c]);
    add_power(spectra_[c], density_scale_, power_);
    ++sounding_count;
  }
  if (sounding_count > 1) scale_samples(power_, 1.0F / sounding_count);
  is_silent_ = sounding_count == 0;
}

std::span<const float> NoiseFrames::sound_of(std::span<const Complex> spectrum) noexcept {
  fft_.inverse(spectrum, windowed_);
  multiply_samples(windowed_, window_, windowed_);
  return windowed_;
}

}  // namespace twiddle
