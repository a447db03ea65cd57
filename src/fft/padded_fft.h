#pragma once

#include <span>
#include <vector>

#include "fft/buffers.h"
#include "fft/padded_kernels.h"

namespace twiddle {

/// A transform that serves only to convolve blocks of B samples, as if each were padded with B zeros.
///
/// It multiplies polynomials modulo x^B - i, where what wraps around lands in the imaginary part. So B
/// complex bins hold the whole result, with no pass to untangle real spectra and none to sort the bins.
/// A spectrum is 2·B floats in an order of the plan's own.
///
/// Running it is wait-free and allocates nothing, on any thread.
class PaddedFft {
public:
  static constexpr size_t kShortestBlockFrames = 64;

  /// Throws std::invalid_argument unless the block is a power of two, and at least the shortest.
  explicit PaddedFft(size_t block_frames);

  size_t spectrum_floats() const noexcept { return 2 * block_frames_; }

  void forward(std::span<const float> block, std::span<float> spectrum) const noexcept;

  /// sum = start + Σ filter·signals[0]: many convolutions, added up. `start` may be null, or the sum.
  void sum_products(std::span<const SpectrumTerm> terms, BinRange bins, const float* start,
                    float* sum) const noexcept {
    kernels_.sum_products(terms, bins, start, sum);
  }

  /// Σ filter·signals[k] for each k, written `stride` floats apart. Products wait for memory, so where
  /// neighbouring terms share signals, all the sums take little longer than one.
  void sum_products_at_once(std::span<const SpectrumTerm> terms, BinRange bins, float* sums,
                            size_t stride) const noexcept {
    kernels_.sum_products_at_once(terms, bins, sums, stride);
  }

  /// Writes the 2·B samples of a product, with the B of `overlap` added to the first. Spoils the spectrum.
  void inverse(std::span<float> spectrum, std::span<const float> overlap,
               std::span<float> signal) const noexcept;

private:
  PaddedPlan plan() const noexcept { return {block_frames_, node_twiddles_.data(), lane_twiddles_.data()}; }

  size_t block_frames_;
  PaddedKernels kernels_;
  std::vector<NodeTwiddles> node_twiddles_;
  AlignedVector<float> lane_twiddles_;
};

}  // namespace twiddle
