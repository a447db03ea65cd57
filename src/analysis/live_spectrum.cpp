#include "analysis/live_spectrum.h"

#include "fft/vector_math.h"

namespace twiddle {
namespace {

/// How much a new frame counts once the average has settled.
double settled_weight(Averaging averaging, double hop_seconds) {
  constexpr std::array kTimeConstantsSeconds{1e-9, 0.125, 1.0, 5.0, 1e30};
  return -std::expm1(-hop_seconds / kTimeConstantsSeconds[static_cast<size_t>(averaging)]);
}

}  // namespace

LiveSpectrum::LiveSpectrum(StreamFormat format, SpectrumOptions options, Averaging averaging)
    : frames_({.channels = format.channels,
               .length = options.fft_size,
               .hop = options.hop_frames(),
               .leading_silence = options.fft_size - options.hop_frames()}),
      frame_power_(options.window, options.fft_size, options.fft_size),
      current_(frame_power_.silent_spectrum(format.rate_hz)),
      highest_(current_),
      newest_(current_.power.size()),
      average_(newest_.size()),
      least_weight_(settled_weight(averaging, options.hop_frames() / format.rate_hz)),
      frames_to_fill_((options.fft_size - 1) / options.hop_frames()) {}

bool LiveSpectrum::push(std::span<const float> frames) {
  const size_t before = frame_count_;
  frames_.push(frames, [&] { take_frame(); });
  return frame_count_ != before;
}

void LiveSpectrum::take_frame() {
  const size_t channels = frames_.shape().channels;
  std::ranges::fill(newest_, 0.0F);
  for (size_t c = 0; c < channels; ++c) frame_power_.add(frames_.channel(c), 1.0F / channels, newest_);
  // A plain mean at first, so that a slow average is right from the start instead of creeping up.
  ++frame_count_;
  const size_t whole_frames = frame_count_ - std::min(frame_count_, frames_to_fill_);
  const double weight = std::max(least_weight_, 1.0 / std::max<size_t>(whole_frames, 1));
  for (size_t k = 0; k < average_.size(); ++k) {
    average_[k] += weight * (newest_[k] - average_[k]);
    current_.power[k] = static_cast<float>(average_[k]);
  }
  if (whole_frames > 0) hold_highest(newest_, highest_.power);
}

}  // namespace twiddle
