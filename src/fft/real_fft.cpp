#include "fft/real_fft.h"

#include <algorithm>

#include "fft/unit_roots.h"

namespace twiddle {

RealFft::RealFft(size_t size)
    : size_(size), complex_fft_(is_even() ? size / 2 : size), scratch_(is_even() ? bin_count() : 2 * size) {
  if (!is_even()) return;
  const PassKernels kernels = pass_kernels();
  untangle_forward_ = kernels.untangle_forward;
  untangle_inverse_ = kernels.untangle_inverse;
  const UnitRoots roots(size);
  twiddles_.resize(size / 4 + 1);
  for (size_t k = 0; k < twiddles_.size(); ++k) {
    const std::complex<double> root = roots[k];
    twiddles_[k] = Complex(std::complex(1 + root.imag(), -root.real()) / 2.0);  // (1 - i·root) / 2
  }
}

void RealFft::forward(std::span<const float> signal, std::span<Complex> spectrum) noexcept {
  if (is_even()) {
    // Even samples pose as real parts and odd samples as imaginary ones.
    const size_t half = size_ / 2;
    complex_fft_.forward({reinterpret_cast<const Complex*>(signal.data()), half}, spectrum);
    spectrum[half] = spectrum[0];
    untangle_forward_(spectrum.data(), spectrum.data(), half, twiddles_.data());
    return;
  }
  const std::span<Complex> whole_spectrum = std::span(scratch_).subspan(size_);
  std::copy_n(signal.begin(), size_, scratch_.begin());
  complex_fft_.forward(scratch_, whole_spectrum);
  std::copy_n(whole_spectrum.begin(), bin_count(), spectrum.begin());
}

void RealFft::inverse(std::span<const Complex> spectrum, std::span<float> signal) noexcept {
  if (is_even()) {
    const size_t half = size_ / 2;
    untangle_inverse_(spectrum.data(), scratch_.data(), half, twiddles_.data());
    complex_fft_.forward(scratch_, {reinterpret_cast<Complex*>(signal.data()), half});
    return;
  }
  const std::span<Complex> complex_signal = std::span(scratch_).subspan(size_);
  scratch_[0] = spectrum[0];
  for (size_t k = 1; k < bin_count(); ++k) {
    scratch_[k] = spectrum[k];
    scratch_[size_ - k] = std::conj(spectrum[k]);
  }
  complex_fft_.inverse(scratch_, complex_signal);
  for (size_t n = 0; n < size_; ++n) signal[n] = complex_signal[n].real();
}

}  // namespace twiddle
