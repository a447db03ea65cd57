#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <random>
#include <span>
#include <vector>

// Test signals and measures, written apart from the code under test.
namespace twiddle::test {

constexpr double kTurn = 2 * std::numbers::pi;

inline double decibels(double amplitude) {
  return 20 * std::log10(std::max(std::abs(amplitude), 1e-20));
}

inline std::vector<float> white_noise(size_t count, unsigned seed, float rms = 0.1F) {
  std::mt19937 random(seed);
  std::normal_distribution<float> normal(0, rms);
  std::vector<float> samples(count);
  for (float& sample : samples) sample = normal(random);
  return samples;
}

inline std::vector<float> sine(double hz, double level_db, double seconds, double rate_hz = 48000) {
  std::vector<float> samples(std::lround(seconds * rate_hz));
  const double amplitude = std::pow(10, level_db / 20);
  for (size_t n = 0; n < samples.size(); ++n) samples[n] = amplitude * std::sin(kTurn * hz * n / rate_hz);
  return samples;
}

inline std::vector<float> mixed(std::vector<float> a, std::span<const float> b) {
  for (size_t n = 0; n < std::min(a.size(), b.size()); ++n) a[n] += b[n];
  return a;
}

inline std::vector<float> joined(std::vector<float> a, std::span<const float> b) {
  a.insert(a.end(), b.begin(), b.end());
  return a;
}

inline std::vector<float> stereo(std::span<const float> left, std::span<const float> right) {
  std::vector<float> frames;
  for (size_t n = 0; n < left.size(); ++n) frames.insert(frames.end(), {left[n], right[n]});
  return frames;
}

inline std::vector<float> channel_of(std::span<const float> frames, size_t channel, size_t channels) {
  std::vector<float> samples;
  for (size_t i = channel; i < frames.size(); i += channels) samples.push_back(frames[i]);
  return samples;
}

/// The RMS of `got - wanted` over the RMS of `wanted`.
template <class Got, class Wanted>
double relative_error(const Got& got, const Wanted& wanted) {
  double error = 0;
  double total = 0;
  for (size_t i = 0; i < wanted.size(); ++i) {
    error += std::norm(std::complex<double>(got[i]) - std::complex<double>(wanted[i]));
    total += std::norm(std::complex<double>(wanted[i]));
  }
  return std::sqrt(error / total);
}

/// The Fourier sum at one frequency, by its definition.
inline std::complex<double> response_at(std::span<const float> taps, double hz, double rate_hz = 48000) {
  const std::complex<double> step = std::polar(1.0, -kTurn * hz / rate_hz);
  std::complex<double> phasor = 1;
  std::complex<double> sum = 0;
  for (const float tap : taps) {
    sum += static_cast<double>(tap) * phasor;
    phasor *= step;
  }
  return sum;
}

/// The level of the sine at `hz`, under a raised-cosine taper. Full scale is 0 dB.
inline double tone_level_db(std::span<const float> samples, double hz, double rate_hz = 48000) {
  std::vector<float> tapered(samples.begin(), samples.end());
  for (size_t n = 0; n < tapered.size(); ++n) tapered[n] *= 1 - std::cos(kTurn * n / tapered.size());
  return decibels(2 * std::abs(response_at(tapered, hz, rate_hz)) / tapered.size());
}

/// The highest peak after a steep high-pass. Beside a tone of up to 300 Hz at 48 kHz, that is a click.
inline double loudest_click_db(std::span<const float> samples) {
  std::vector<double> signal(samples.begin(), samples.end());
  const double k = std::tan(std::numbers::pi * 3000 / 48000);
  for (int section = 0; section < 6; ++section) {  // Butterworth, order 12, at 3 kHz.
    const double damping = 2 * std::sin(std::numbers::pi * (2 * section + 1) / 24);
    double band = 0;
    double low = 0;
    for (double& value : signal) {
      value = (value - (damping + k) * band - low) / (1 + k * (damping + k));
      const double new_band = k * value + band;
      low += 2 * k * new_band;
      band = k * value + new_band;
    }
  }
  double peak = 0;
  for (size_t n = 2400; n < signal.size(); ++n) peak = std::max(peak, std::abs(signal[n]));
  return decibels(peak);
}

}  // namespace twiddle::test
