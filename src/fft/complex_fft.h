#pragma once

#include <optional>
#include <span>

#include "fft/bluestein.h"
#include "fft/buffers.h"
#include "fft/cooley_tukey.h"

namespace twiddle {

/// The DFT of complex signals of one length: X[k] = Σ x[n]·exp(-2πikn/N).
///
/// A plan serves one thread at a time. Running it is wait-free and allocates nothing. Input and output
/// each hold size() numbers, and must not overlap.
class ComplexFft {
public:
  /// Throws std::invalid_argument for a size of zero.
  explicit ComplexFft(size_t size);

  size_t size() const noexcept { return size_; }

  void forward(std::span<const Complex> signal, std::span<Complex> spectrum) noexcept;

  /// Undoes forward(), scale included.
  void inverse(std::span<const Complex> spectrum, std::span<Complex> signal) noexcept;

private:
  size_t size_;
  std::optional<CooleyTukey> smooth_;
  std::optional<Bluestein> chirp_z_;
};

}  // namespace twiddle
