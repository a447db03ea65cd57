#include "analysis/average_spectrum.h"

#include <utility>

namespace twiddle {
namespace {

constexpr size_t kFramesPerFloatSum = 32;

}  // namespace

AverageSpectrum::AverageSpectrum(StreamFormat format, SpectrumOptions options)
    : format_(format),
      options_(options),
      frames_({.channels = format.channels, .length = options.fft_size, .hop = options.hop_frames()}),
      frame_power_(options.window, options.fft_size, options.fft_size),
      recent_sum_(options.fft_size / 2 + 1),
      older_sum_(recent_sum_.size()) {}

void AverageSpectrum::push(std::span<const float> frames) {
  frames_.push(frames, [&] {
    for (size_t c = 0; c < format_.channels; ++c)
      frame_power_.add(frames_.channel(c), 1.0F / format_.channels, recent_sum_);
    if (++frame_count_ % kFramesPerFloatSum != 0) return;
    for (size_t k = 0; k < older_sum_.size(); ++k) older_sum_[k] += std::exchange(recent_sum_[k], 0.0F);
  });
}

Spectrum AverageSpectrum::result() const {
  if (const size_t length = frames_.channel(0).size(); frame_count_ == 0 && length > 0) {
    FramePower padded(options_.window, length, options_.fft_size);
    Spectrum spectrum = padded.silent_spectrum(format_.rate_hz);
    for (size_t c = 0; c < format_.channels; ++c)
      padded.add(frames_.channel(c), 1.0F / format_.channels, spectrum.power);
    return spectrum;
  }
  Spectrum spectrum = frame_power_.silent_spectrum(format_.rate_hz);
  for (size_t k = 0; k < older_sum_.size(); ++k) {
    spectrum.power[k] =
        static_cast<float>((older_sum_[k] + recent_sum_[k]) / std::max<size_t>(frame_count_, 1));
  }
  return spectrum;
}

}  // namespace twiddle
