#pragma once

#include <complex>
#include <span>
#include <vector>

#include "dsp/channels.h"
#include "dsp/fir_matrix.h"
#include "fft/buffers.h"

namespace twiddle {

/// For each pair of channels, one's spectrum times the other's conjugate. It holds each channel's power and
/// what the channels have in common, which is all that the loudness behind a matrix of filters depends on.
class CrossSpectrum {
public:
  CrossSpectrum(size_t channels, size_t bins)
      : channels_(channels), bins_(bins), values_(pair(channels, 0)) {}

  /// `second` is at most `first`.
  std::complex<double>& at(size_t first, size_t second, size_t bin) {
    return values_[pair(first, second) + bin];
  }
  const std::complex<double>& at(size_t first, size_t second, size_t bin) const {
    return values_[pair(first, second) + bin];
  }

  /// Adds the mean of each `bins_per_bin` bins of one spectrum for each channel. An empty one is silent.
  void add(std::span<const AlignedVector<Complex>> spectra, double weight, size_t bins_per_bin = 1);
  void scale(double factor);

private:
  size_t pair(size_t first, size_t second) const { return (first * (first + 1) / 2 + second) * bins_; }

  size_t channels_;
  size_t bins_;
  std::vector<std::complex<double>> values_;
};

/// Tells how much louder filters would make a sound, by ITU-R BS.1770, without running them.
class LoudnessChange {
public:
  /// Of the two in series. `tone` keeps to its channels.
  LoudnessChange(const FirMatrix& room, const FirMatrix& tone, const SoundLayout& layout);

  const SoundLayout& layout() const { return layout_; }

  /// A sound is given as the first bin_count() bins of transforms of this length.
  size_t transform_size() const { return transform_size_; }
  size_t bin_count() const { return bin_weights_.size(); }

  /// The weighted power of one spectrum for each channel, with no filter.
  double plain_power(std::span<const AlignedVector<Complex>> spectra) const;

  double db_for(const CrossSpectrum& sound) const;

  /// For pink noise that is mostly in the middle, as music is.
  double db_for_pink_noise() const { return pink_noise_db_; }

private:
  CrossSpectrum pink_noise() const;

  SoundLayout layout_;
  size_t transform_size_;
  std::vector<double> bin_weights_;
  std::vector<double> channel_weights_;
  CrossSpectrum filters_;  ///< Of the paths from the inputs, summed over the outputs.
  double pink_noise_db_ = 0;
};

}  // namespace twiddle
