#include "analysis/spectrum.h"

#include "fft/vector_math.h"

namespace twiddle {

size_t SpectrumOptions::hop_frames() const {
  return std::max<size_t>(fft_size - static_cast<size_t>(fft_size * overlap_percent / 100), 1);
}

FramePower::FramePower(WindowShape shape, size_t window_length, size_t fft_size)
    : shape_(shape),
      window_(make_window(shape, window_length)),
      scale_(static_cast<float>(sine_power_scale(window_))),
      fft_(fft_size),
      padded_(fft_size),
      bins_(fft_.bin_count()) {}

Spectrum FramePower::silent_spectrum(double rate_hz) const {
  return {.rate_hz = rate_hz,
          .fft_size = fft_.size(),
          .window = shape_,
          .window_length = window_.size(),
          .noise_bandwidth_bins = noise_bandwidth_bins(window_) * fft_.size() / window_.size(),
          .power = std::vector<float>(fft_.bin_count())};
}

void FramePower::add(std::span<const float> frame, float weight, std::span<float> power) {
  multiply_samples(window_, frame, padded_);
  fft_.forward(padded_, bins_);
  // These two bins have no mirror image to stand in for.
  constexpr float kHalfPower = std::numbers::sqrt2_v<float> / 2;
  bins_.front() *= kHalfPower;
  if (fft_.size() % 2 == 0) bins_.back() *= kHalfPower;
  add_power(bins_, weight * scale_, power);
}

}  // namespace twiddle
