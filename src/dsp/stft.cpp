#include "dsp/stft.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "fft/vector_math.h"

namespace twiddle {
namespace {

/// Where the windows over a sample have less power than this, restoring it would raise rounding by 60 dB.
constexpr double kLeastOverlapPower = 1e-6;

/// Its products with `analysis`, laid a hop apart, add up to 1.
AlignedVector<float> synthesis_window(std::span<const float> analysis, size_t hop_frames) {
  if (hop_frames == 0) throw std::invalid_argument("the hop must be at least one frame");
  AlignedVector<float> window(analysis.size());
  for (size_t first = 0; first < hop_frames; ++first) {
    double power = 0;
    for (size_t n = first; n < analysis.size(); n += hop_frames) power += analysis[n] * analysis[n];
    if (power < kLeastOverlapPower) throw std::invalid_argument("the hop leaves gaps between the windows");
    for (size_t n = first; n < analysis.size(); n += hop_frames)
      window[n] = static_cast<float>(analysis[n] / power);
  }
  return window;
}

}  // namespace

Stft::Stft(AlignedVector<float> window, size_t fft_size)
    : window_(std::move(window)), fft_(fft_size), padded_(fft_size) {
  if (window_.empty() || window_.size() > fft_size)
    throw std::invalid_argument("the window must have from one sample to as many as the transform");
}

void Stft::forward_under(std::span<const float> window, std::span<const float> frame,
                         std::span<Complex> bins) noexcept {
  // first() lets a build with assertions catch a short span, which the vector kernels would not.
  multiply_samples(window.first(window_length()), frame.first(window_length()), padded_);
  fft_.forward(padded_, bins.first(bin_count()));
}

Resynthesis::Resynthesis(const Stft& stft, size_t hop_frames)
    : hop_frames_(hop_frames),
      window_(synthesis_window(stft.window(), hop_frames)),
      fft_(stft.fft_size()),
      frame_(stft.fft_size()),
      sum_(window_.size()) {}

std::span<const float> Resynthesis::add(std::span<const Complex> bins) noexcept {
  std::fill(std::shift_left(sum_.begin(), sum_.end(), hop_frames_), sum_.end(), 0.0F);
  fft_.inverse(bins, frame_);
  multiply_samples(window_, frame_, frame_);
  add_samples(sum_, frame_, sum_);
  return std::span(sum_).first(hop_frames_);
}

}  // namespace twiddle
