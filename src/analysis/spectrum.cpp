#include "analysis/spectrum.h"

#include "fft/vector_math.h"

namespace twiddle {

size_t SpectrumOptions::hop_frames() const {
  return std::max<size_t>(fft_size - static_cast<size_t>(fft_size * overlap_percent / 100), 1);
}

FramePower::FramePower(WindowShape shape, size_t window_length, size_t fft_size)
    : shape_(shape),
      stft_(make_window(shape, window_length), fft_size),
      scale_(static_cast<float>(sine_power_scale(stft_.window()))),
      bins_(stft_.bin_count()) {}

Spectrum FramePower::silent_spectrum(double rate_hz) const {
  return {
      .rate_hz = rate_hz,
      .fft_size = stft_.fft_size(),
      .window = shape_,
      .window_length = stft_.window_length(),
      .noise_bandwidth_bins = noise_bandwidth_bins(stft_.window()) * stft_.fft_size() / stft_.window_length(),
      .power = std::vector<float>(stft_.bin_count())};
}

void FramePower::add(std::span<const float> frame, float weight, std::span<float> power) {
  stft_.forward(frame, bins_);
  // These two bins have no mirror image to stand in for.
  constexpr float kHalfPower = std::numbers::sqrt2_v<float> / 2;
  bins_.front() *= kHalfPower;
  if (stft_.fft_size() % 2 == 0) bins_.back() *= kHalfPower;
  add_power(bins_, weight * scale_, power);
}

}  // namespace twiddle
