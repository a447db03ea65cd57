#pragma once

#include <span>

#include "fft/buffers.h"
#include "fft/complex_fft.h"
#include "fft/pass_kernels.h"

namespace twiddle {

/// The DFT of real signals of one length, as bins 0 to N/2; the rest are their mirror image.
/// An even length costs a complex transform of half the length.
///
/// A plan serves one thread at a time. Running it is wait-free and allocates nothing. Input and output
/// must not overlap.
class RealFft {
public:
  /// Throws std::invalid_argument for a size of zero.
  explicit RealFft(size_t size);

  size_t size() const noexcept { return size_; }
  size_t bin_count() const noexcept { return size_ / 2 + 1; }

  void forward(std::span<const float> signal, std::span<Complex> spectrum) noexcept;

  /// Undoes forward(), scale included.
  void inverse(std::span<const Complex> spectrum, std::span<float> signal) noexcept;

private:
  bool is_even() const noexcept { return size_ % 2 == 0; }

  size_t size_;
  ComplexFft complex_fft_;
  UntangleKernel untangle_forward_ = nullptr;
  UntangleKernel untangle_inverse_ = nullptr;
  AlignedVector<Complex> twiddles_;
  AlignedVector<Complex> scratch_;
};

}  // namespace twiddle
