#include "fft/bluestein.h"

#include <algorithm>
#include <bit>

#include "fft/unit_roots.h"
#include "fft/vector_math.h"

namespace twiddle {
namespace {

/// A fast length that holds the whole chirp, from -(size-1) to size-1.
size_t padded_length(size_t size) {
  const size_t needed = 2 * size - 1;
  const size_t eighth = std::max<size_t>(std::bit_ceil(needed) / 8, 1);
  return (needed + eighth - 1) / eighth * eighth;  // 5, 6, 7 or 8 times a power of two.
}

}  // namespace

Bluestein::Bluestein(size_t size)
    : padded_fft_(padded_length(size)),
      chirp_(size),
      filter_spectrum_(padded_fft_.size()),
      signal_(padded_fft_.size()),
      spectrum_(padded_fft_.size()) {
  const size_t padded = padded_fft_.size();
  const float inverse_scale = 1.0F / static_cast<float>(padded);
  const UnitRoots roots(2 * size);
  size_t square = 0;  // n² modulo 2·size, kept exact.
  for (size_t n = 0; n < size; ++n) {
    chirp_[n] = Complex(roots[square]);
    signal_[n] = signal_[n == 0 ? 0 : padded - n] = std::conj(chirp_[n]) * inverse_scale;
    square += 2 * n + 1;
    if (square >= 2 * size) square -= 2 * size;
  }
  padded_fft_.forward(signal_.data(), filter_spectrum_.data());
}

void Bluestein::forward(const Complex* in, Complex* out) noexcept {
  const size_t size = chirp_.size();
  multiply_spectra({in, size}, chirp_, signal_);
  std::fill(signal_.begin() + size, signal_.end(), Complex{});
  padded_fft_.forward(signal_.data(), spectrum_.data());
  multiply_spectra(spectrum_, filter_spectrum_, spectrum_);
  padded_fft_.forward(spectrum_.data(), signal_.data());
  reverse_time(signal_, 1);
  multiply_spectra(chirp_, signal_, {out, size});
}

}  // namespace twiddle
