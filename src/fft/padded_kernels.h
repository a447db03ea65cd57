#pragma once

#include <array>
#include <cstddef>
#include <span>

#include "fft/buffers.h"

// The transform takes a polynomial's remainders down a binary tree. Node 1 is the whole, modulo x^B - i.
// A node modulo x^n - c has the children 2·node and 2·node + 1, modulo x^(n/2) ∓ √c. A spectrum is the
// remainders of one term each, as a vector of real parts, one of imaginary parts, and so on.
namespace twiddle {

/// The last pass works on this many vectors of complex numbers, a tile, in registers.
constexpr size_t kTileVectors = 4;

/// w, w² and w³, where w⁴ is a node's c.
using NodeTwiddles = std::array<Complex, 3>;

struct PaddedPlan {
  size_t block_frames;
  const NodeTwiddles* nodes;  ///< Down to those that are a tile long.
  const float* lanes;  ///< For the nodes within each tile, in the order in which the kernel reads them.
};

/// How many sums can be made in one walk over the spectra.
constexpr size_t kSumsAtOnce = 4;

/// A filter's spectrum, and the one that it multiplies for each sum. Null ends those.
struct SpectrumTerm {
  const float* filter;
  std::array<const float*, kSumsAtOnce> signals;
};

/// A stretch of a spectrum's bins. Both ends are multiples of 64.
struct BinRange {
  size_t first;
  size_t end;
};

struct PaddedKernels {
  size_t lanes;
  void (*forward)(const PaddedPlan& plan, const float* block, float* spectrum);
  void (*inverse)(const PaddedPlan& plan, float* spectrum, const float* overlap, float* signal);
  void (*sum_products)(std::span<const SpectrumTerm> terms, BinRange bins, const float* start, float* sum);
  void (*sum_products_at_once)(std::span<const SpectrumTerm> terms, BinRange bins, float* sums,
                               size_t stride);
};

/// The kernels of the best vector target that this processor runs.
PaddedKernels padded_kernels(size_t block_frames);

}  // namespace twiddle
