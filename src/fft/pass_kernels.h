#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "fft/buffers.h"

namespace twiddle {

constexpr size_t kMaxRadix = 16;

/// The first pass. With the input as `radix` rows of `offsets.size()` columns, it transforms each column and
/// writes the result in one piece at `out + offsets[column]`. It takes a vector of columns at each of
/// `starts`.
using LeafKernel = void (*)(const Complex* in, Complex* out, std::span<const uint32_t> offsets,
                            std::span<const uint32_t> starts);

/// A later pass, in place: in each of `blocks`, joins `radix` transforms of length `span` into one.
using JoinKernel = void (*)(Complex* data, size_t span, size_t blocks, const Complex* twiddles);

/// Converts between the DFT of a real signal packed into `half` complex numbers and its own
/// spectrum. Reads and writes bins 0 to `half`, and may work in place.
using UntangleKernel = void (*)(const Complex* in, Complex* out, size_t half, const Complex* twiddles);

/// Kernels that work on `lanes` columns at once, by radix. A radix with no kernel holds null.
struct RadixKernels {
  size_t lanes = 1;
  std::array<LeafKernel, kMaxRadix + 1> leaf{};
  std::array<JoinKernel, kMaxRadix + 1> join{};
};

struct PassKernels {
  RadixKernels wide;
  RadixKernels narrow;
  size_t register_count = 0;
  UntangleKernel untangle_forward = nullptr;
  UntangleKernel untangle_inverse = nullptr;
};

/// The kernels of the best vector target that this processor runs.
PassKernels pass_kernels();

}  // namespace twiddle
