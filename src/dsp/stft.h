#pragma once

#include <span>

#include "fft/real_fft.h"

// The short-time Fourier transform. SlidingFrames cuts a stream into frames, Stft turns each into bins, and
// Resynthesis turns those back into a stream. After construction all of it is wait-free.
namespace twiddle {

/// Windows a frame, pads it with zeros and transforms it. Phases count from the frame's first sample, and
/// nothing is scaled. It serves one thread at a time.
class Stft {
public:
  /// Throws std::invalid_argument if the window is empty or longer than the transform.
  Stft(AlignedVector<float> window, size_t fft_size);

  std::span<const float> window() const noexcept { return window_; }
  size_t window_length() const noexcept { return window_.size(); }
  size_t fft_size() const noexcept { return fft_.size(); }
  size_t bin_count() const noexcept { return fft_.bin_count(); }

  /// Takes the first window_length() samples of `frame`.
  void forward(std::span<const float> frame, std::span<Complex> bins) noexcept {
    forward_under(window_, frame, bins);
  }

  /// With another window of the same length, such as the slope of its own.
  void forward_under(std::span<const float> window, std::span<const float> frame,
                     std::span<Complex> bins) noexcept;

private:
  AlignedVector<float> window_;
  RealFft fft_;
  AlignedVector<float> padded_;
};

/// Undoes an Stft whose frames lie `hop_frames` apart, by weighted overlap-add. Each frame is windowed a
/// second time, so that a change to its bins fades in and out instead of clicking at its ends.
class Resynthesis {
public:
  /// Throws std::invalid_argument if, at that hop, some sample lies under no window.
  Resynthesis(const Stft& stft, size_t hop_frames);

  /// How far the result lags a stream that was cut into frames after this much leading silence.
  size_t delay_frames() const noexcept { return window_.size() - hop_frames_; }

  /// Takes the next frame, and returns the hop of sound that it completes, valid until the next call.
  std::span<const float> add(std::span<const Complex> bins) noexcept;

private:
  size_t hop_frames_;
  AlignedVector<float> window_;
  RealFft fft_;
  AlignedVector<float> frame_;
  AlignedVector<float> sum_;
};

}  // namespace twiddle
