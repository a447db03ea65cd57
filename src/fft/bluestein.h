#pragma once

#include "fft/buffers.h"
#include "fft/cooley_tukey.h"

namespace twiddle {

/// The forward DFT of any length, by the chirp-z transform. Since 2nk = n² + k² - (k-n)², the DFT is a
/// convolution with a chirp, and that can be padded to a length that Cooley-Tukey likes.
class Bluestein {
public:
  explicit Bluestein(size_t size);

  /// One thread at a time, wait-free.
  void forward(const Complex* in, Complex* out) noexcept;

private:
  CooleyTukey padded_fft_;
  AlignedVector<Complex> chirp_;
  AlignedVector<Complex> filter_spectrum_;
  AlignedVector<Complex> signal_;
  AlignedVector<Complex> spectrum_;
};

}  // namespace twiddle
