#pragma once

#include <cstdint>
#include <vector>

#include "fft/buffers.h"
#include "fft/pass_kernels.h"

namespace twiddle {

/// The forward DFT of a length with no prime factor above 7, by decimation in time.
///
/// The leaf pass copies the input to the output in digit-reversed order while it does the shortest
/// transforms. All other passes then work in place, so the result is in natural order with no sorting
/// pass and no second buffer to crowd the cache.
class CooleyTukey {
public:
  explicit CooleyTukey(size_t size);

  size_t size() const noexcept { return size_; }

  /// Any thread, wait-free. `in` and `out` must not overlap.
  void forward(const Complex* in, Complex* out) const noexcept;

private:
  struct Join {
    JoinKernel kernel;
    size_t radix;
    size_t span;
    AlignedVector<Complex> twiddles;
  };

  void run_joins(Complex* data, size_t count) const noexcept;

  size_t size_;
  LeafKernel leaf_ = nullptr;
  std::vector<uint32_t> leaf_offsets_;
  std::vector<uint32_t> leaf_starts_;
  std::vector<Join> joins_;
};

}  // namespace twiddle
