#include "dsp/window.h"

#include <initializer_list>
#include <numeric>

#include "dsp/bessel.h"
#include "dsp/units.h"

namespace twiddle {
namespace {

constexpr double kKaiserBeta = 20;

/// a0 - a1·cos x + a2·cos 2x - …
double cosine_sum(std::initializer_list<double> weights, double position) {
  const double first = -std::cos(kTwoPi * position);
  double before = first;
  double cosine = 1;
  double sum = 0;
  for (const double weight : weights) {
    sum += weight * cosine;
    const double next = 2 * first * cosine - before;
    before = cosine;
    cosine = next;
  }
  return sum;
}

}  // namespace

double window_at(WindowShape shape, double position) {
  switch (shape) {
    case WindowShape::kHann: return cosine_sum({0.5, 0.5}, position);
    case WindowShape::kHamming: return cosine_sum({0.54, 0.46}, position);
    case WindowShape::kBlackmanHarris: return cosine_sum({0.35875, 0.48829, 0.14128, 0.01168}, position);
    case WindowShape::kFlatTop:
      return cosine_sum({0.21557895, 0.41663158, 0.277263158, 0.083578947, 0.006947368}, position);
    case WindowShape::kKaiser: {
      static const double centre = bessel_i0(kKaiserBeta);
      return bessel_i0(2 * kKaiserBeta * std::sqrt(position * (1 - position))) / centre;
    }
    case WindowShape::kRectangular: break;
  }
  return 1;
}

AlignedVector<float> make_window(WindowShape shape, size_t length) {
  AlignedVector<float> window(length, 1.0F);
  if (length == 1) return window;  // Its only sample would be zero.
  for (size_t n = 0; 2 * n <= length; ++n) {
    window[n] = window[(length - n) % length] =
        static_cast<float>(window_at(shape, static_cast<double>(n) / length));
  }
  return window;
}

double main_lobe_bins(WindowShape shape) {
  switch (shape) {
    case WindowShape::kHann:
    case WindowShape::kHamming: return 2;
    case WindowShape::kBlackmanHarris: return 4;
    case WindowShape::kFlatTop: return 5;
    case WindowShape::kKaiser: return 6.5;
    case WindowShape::kRectangular: break;
  }
  return 1;
}

double sine_power_scale(std::span<const float> window) {
  const double sum = std::accumulate(window.begin(), window.end(), 0.0);
  return 4 / (sum * sum);
}

double noise_bandwidth_bins(std::span<const float> window) {
  const double energy = std::inner_product(window.begin(), window.end(), window.begin(), 0.0);
  return window.size() * energy * sine_power_scale(window) / 4;
}

}  // namespace twiddle
