#include "analysis/spectrogram.h"

namespace twiddle {

size_t plain_window_frames(double rate_hz) {
  return size_t{1} << std::lround(std::log2(0.085 * rate_hz));
}

size_t longest_hop_frames(SpectrogramMode mode, double rate_hz) {
  const size_t plain_frames = plain_window_frames(rate_hz);
  if (mode == SpectrogramMode::kPlain) return plain_frames / 2;
  return plain_frames / (mode == SpectrogramMode::kSmooth ? 4 : 8);
}

SpectrogramMode mode_for_pixels(SpectrogramMode mode, double frames_per_pixel, double rate_hz) {
  return 3 * frames_per_pixel < plain_window_frames(rate_hz) ? mode : SpectrogramMode::kPlain;
}

std::unique_ptr<Spectrogram> make_spectrogram(SpectrogramMode mode, StreamFormat format, size_t hop_frames) {
  return make_spectrogram(mode, format, hop_frames, plain_window_frames(format.rate_hz));
}

std::unique_ptr<Spectrogram> make_spectrogram(SpectrogramMode mode, StreamFormat format, size_t hop_frames,
                                              size_t plain_frames) {
  if (mode == SpectrogramMode::kSmooth) return make_smooth_spectrogram(format, hop_frames, plain_frames);
  if (mode == SpectrogramMode::kReassigned)
    return make_reassigned_spectrogram(format, hop_frames, plain_frames);
  if (mode == SpectrogramMode::kPlain)
    return make_fourier_spectrogram(format, hop_frames, plain_frames, plain_frames);
  return make_fourier_spectrogram(format, hop_frames, 16 * plain_frames, plain_frames / 4);
}

}  // namespace twiddle
