#include "fft/circular_convolution.h"

#include <algorithm>
#include <bit>
#include <stdexcept>

#include "fft/real_fft.h"
#include "fft/vector_math.h"

namespace twiddle {

std::vector<float> circular_convolution(std::span<const float> a, std::span<const float> b) {
  if (a.size() != b.size()) throw std::invalid_argument("circular convolution needs equal lengths");
  RealFft fft(a.size());
  AlignedVector<Complex> spectrum_a(fft.bin_count());
  AlignedVector<Complex> spectrum_b(fft.bin_count());
  fft.forward(a, spectrum_a);
  fft.forward(b, spectrum_b);
  multiply_spectra(spectrum_a, spectrum_b, spectrum_a);
  std::vector<float> result(a.size());
  fft.inverse(spectrum_a, result);
  return result;
}

std::vector<float> linear_convolution(std::span<const float> a, std::span<const float> b) {
  if (a.empty() || b.empty()) return {};
  const size_t length = a.size() + b.size() - 1;
  std::vector<float> padded_a(std::bit_ceil(length));
  std::vector<float> padded_b(padded_a.size());
  std::ranges::copy(a, padded_a.begin());
  std::ranges::copy(b, padded_b.begin());
  std::vector<float> result = circular_convolution(padded_a, padded_b);
  result.resize(length);
  return result;
}

}  // namespace twiddle
