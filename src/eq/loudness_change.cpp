#include "eq/loudness_change.h"

#include <algorithm>
#include <bit>

#include "dsp/loudness_weights.h"
#include "fft/real_fft.h"
#include "fft/vector_math.h"

namespace twiddle {
namespace {

/// Tells a bass note from a room correction's narrow cut beside it.
constexpr double kWidestLoudnessBinHz = 3;
constexpr double kHighestLoudnessHz = 24000;

std::vector<double> loudness_bin_weights(size_t transform_size, double rate_hz) {
  const double bin_hz = rate_hz / transform_size;
  std::vector<double> weights(std::min(transform_size / 2, static_cast<size_t>(kHighestLoudnessHz / bin_hz)));
  for (size_t bin = 0; bin < weights.size(); ++bin) weights[bin] = loudness_weight_at(bin * bin_hz);
  return weights;
}

AlignedVector<Complex> padded_spectrum(std::span<const float> taps, RealFft& fft) {
  AlignedVector<float> padded(fft.size());
  std::ranges::copy(taps, padded.begin());
  AlignedVector<Complex> spectrum(fft.bin_count());
  fft.forward(padded, spectrum);
  return spectrum;
}

}  // namespace

void CrossSpectrum::add(std::span<const AlignedVector<Complex>> spectra, double weight, size_t bins_per_bin) {
  const double share = weight / bins_per_bin;
  for (size_t first = 0; first < channels_; ++first) {
    for (size_t second = 0; second <= first; ++second) {
      if (spectra[first].empty() || spectra[second].empty()) continue;
      for (size_t bin = 1; bin < bins_; ++bin) {  // 0 Hz has no loudness.
        const size_t lowest = bin * bins_per_bin - bins_per_bin / 2;
        for (size_t k = lowest; k < lowest + bins_per_bin; ++k) {
          at(first, second, bin) += share * std::complex<double>(spectra[first][k]) *
                                    std::complex<double>(std::conj(spectra[second][k]));
        }
      }
    }
  }
}

void CrossSpectrum::scale(double factor) {
  for (std::complex<double>& value : values_) value *= factor;
}

LoudnessChange::LoudnessChange(const FirMatrix& room, const FirMatrix& tone, const SoundLayout& layout)
    : layout_(layout),
      transform_size_(std::bit_ceil(layout.frames_in(1 / kWidestLoudnessBinHz))),
      bin_weights_(loudness_bin_weights(transform_size_, layout.rate_hz)),
      filters_(layout.channels, bin_count()) {
  RealFft fft(std::bit_ceil(std::max(transform_size_, room.longest_path() + tone.longest_path() - 1)));
  for (size_t output = 0; output < layout.channels; ++output) {
    channel_weights_.push_back(loudness_weight_of(layout.speakers[output], layout.speakers));
    const AlignedVector<Complex> tone_spectrum = padded_spectrum(tone.at(output, output), fft);
    std::vector<AlignedVector<Complex>> paths(layout.channels);
    for (size_t input = 0; input < layout.channels; ++input) {
      if (room.at(output, input).empty()) continue;
      paths[input] = padded_spectrum(room.at(output, input), fft);
      multiply_spectra(paths[input], tone_spectrum, paths[input]);
    }
    filters_.add(paths, channel_weights_[output], fft.size() / transform_size_);
  }
  pink_noise_db_ = db_for(pink_noise());
}

double LoudnessChange::plain_power(std::span<const AlignedVector<Complex>> spectra) const {
  double power = 0;
  for (size_t c = 0; c < layout_.channels; ++c) {
    for (size_t bin = 0; bin < bin_count(); ++bin)
      power += channel_weights_[c] * bin_weights_[bin] * std::norm(std::complex<double>(spectra[c][bin]));
  }
  return power;
}

double LoudnessChange::db_for(const CrossSpectrum& sound) const {
  double filtered = 0;
  double plain = 0;
  for (size_t first = 0; first < layout_.channels; ++first) {
    for (size_t bin = 0; bin < bin_count(); ++bin)
      plain += channel_weights_[first] * bin_weights_[bin] * sound.at(first, first, bin).real();
    for (size_t second = 0; second <= first; ++second) {
      const double orders = first == second ? 1 : 2;  // The pair's other order is its conjugate.
      for (size_t bin = 0; bin < bin_count(); ++bin) {
        filtered += orders * bin_weights_[bin] *
                    (filters_.at(first, second, bin) * sound.at(first, second, bin)).real();
      }
    }
  }
  return plain > 0 ? power_to_db(filtered / plain) : 0;
}

CrossSpectrum LoudnessChange::pink_noise() const {
  constexpr double kShareInTheMiddle = 0.8;
  CrossSpectrum noise(layout_.channels, bin_count());
  for (size_t bin = 0; bin < bin_count(); ++bin) {
    const double hz = bin * layout_.rate_hz / transform_size_;
    if (hz < kLowestAudibleHz || hz > kHighestAudibleHz) continue;
    for (size_t first = 0; first < layout_.channels; ++first) {
      for (size_t second = 0; second <= first; ++second)
        noise.at(first, second, bin) = (first == second ? 1 : kShareInTheMiddle) / hz;
    }
  }
  return noise;
}

}  // namespace twiddle
