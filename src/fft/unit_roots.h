#pragma once

#include <complex>
#include <cstddef>
#include <numbers>
#include <vector>

namespace twiddle {

/// The twiddle factors exp(-2πik/N) in double precision. Each is the product of a coarse and a fine
/// root, so that a plan costs about 2√N sines instead of N.
class UnitRoots {
public:
  explicit UnitRoots(size_t order) {
    while ((size_t{1} << (2 * fine_bits_)) < order) ++fine_bits_;
    const double step = -2 * std::numbers::pi / static_cast<double>(order);
    const size_t fine_count = size_t{1} << fine_bits_;
    for (size_t k = 0; k < fine_count; ++k) fine_.push_back(std::polar(1.0, step * k));
    for (size_t k = 0; k < order; k += fine_count) coarse_.push_back(std::polar(1.0, step * k));
  }

  /// For k below the order.
  std::complex<double> operator[](size_t k) const noexcept {
    const std::complex<double>& a = coarse_[k >> fine_bits_];
    const std::complex<double>& b = fine_[k & (fine_.size() - 1)];
    // Spelled out, because operator* also handles infinities, slowly.
    return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
  }

private:
  size_t fine_bits_ = 0;
  std::vector<std::complex<double>> fine_;
  std::vector<std::complex<double>> coarse_;
};

}  // namespace twiddle
