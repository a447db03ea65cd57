#pragma once

#include <span>
#include <vector>

#include "dsp/stft.h"
#include "dsp/units.h"
#include "dsp/window.h"

namespace twiddle {

constexpr size_t kLeastFftSize = 16;
constexpr size_t kMostFftSize = 1048576;

struct SpectrumOptions {
  size_t fft_size = 8192;
  double overlap_percent = 50;
  WindowShape window = WindowShape::kHann;

  size_t hop_frames() const;
  bool operator==(const SpectrumOptions&) const = default;
};

/// Power in bins 0 to N/2, on a scale where a full-scale sine reads 1 whatever the window and the size.
struct Spectrum {
  double rate_hz = 48000;
  size_t fft_size = 0;
  WindowShape window = WindowShape::kHann;
  size_t window_length = 0;         ///< Less than the FFT size if the frames were padded.
  double noise_bandwidth_bins = 1;  ///< A sum of bins divided by this is their band's power.
  std::vector<float> power;

  double bin_hz() const { return rate_hz / static_cast<double>(fft_size); }
};

/// The step from a frame of sound to power.
class FramePower {
public:
  FramePower(WindowShape shape, size_t window_length, size_t fft_size);

  /// A spectrum of the right shape, all zero.
  Spectrum silent_spectrum(double rate_hz) const;

  /// Adds `weight` times the power of `frame`, which is as long as the window.
  void add(std::span<const float> frame, float weight, std::span<float> power);

private:
  WindowShape shape_;
  Stft stft_;
  float scale_;
  AlignedVector<Complex> bins_;
};

}  // namespace twiddle
