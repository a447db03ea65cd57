#include "fft/pass_kernels.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "fft/pass_kernels.cpp"
#include <hwy/foreach_target.h>

#include "fft/butterflies-inl.h"

HWY_BEFORE_NAMESPACE();
namespace twiddle::HWY_NAMESPACE {
namespace {

template <class D, size_t kRadix>
void leaf_pass(const Complex* HWY_RESTRICT in, Complex* HWY_RESTRICT out, std::span<const uint32_t> offsets,
               std::span<const uint32_t> starts) {
  constexpr size_t kLanes = kComplexLanes<D>;
  constexpr size_t kSquares = (kRadix + kLanes - 1) / kLanes;
  const size_t columns = offsets.size();
  const uint32_t* HWY_RESTRICT places = offsets.data();
  for (const size_t column : starts) {
    Registers<hn::Vec<D>, kRadix> x;
#pragma GCC unroll 16
    for (size_t row = 0; row < kRadix; ++row) x[row] = load_once(D(), in + column + row * columns);
    butterfly(x);
    Registers<Registers<hn::Vec<D>, kLanes>, kSquares> squares;
#pragma GCC unroll 16
    for (size_t s = 0; s < kSquares; ++s) {
#pragma GCC unroll 8
      for (size_t i = 0; i < kLanes; ++i) squares[s][i] = x[std::min(s * kLanes, kRadix - kLanes) + i];
      transpose(squares[s]);
    }
    // Stores are quickest when each finishes a cache line before the next is begun.
#pragma GCC unroll 8
    for (size_t i = 0; i < kLanes; ++i) {
      Complex* result = out + places[column + i];
#pragma GCC unroll 16
      for (size_t s = 0; s < kSquares; ++s)
        store(squares[s][i], result + std::min(s * kLanes, kRadix - kLanes));
    }
  }
}

/// One vector of columns: twiddle factors, then a butterfly down the rows.
template <class D, size_t kRadix>
HWY_INLINE void join_columns(const Complex* in, size_t in_stride, Complex* out, size_t out_stride,
                             const Complex* HWY_RESTRICT twiddles) {
  Registers<hn::Vec<D>, kRadix> x;
  x[0] = load_once(D(), in);
#pragma GCC unroll 16
  for (size_t row = 1; row < kRadix; ++row) {
    x[row] = multiply(load_once(D(), in + row * in_stride), twiddles + (row - 1) * kComplexLanes<D>);
  }
  butterfly(x);
#pragma GCC unroll 16
  for (size_t row = 0; row < kRadix; ++row) store(x[row], out + row * out_stride);
}

template <class D, size_t kRadix>
HWY_NOINLINE void join_whole_vectors(Complex* data, size_t span, size_t blocks, const Complex* twiddles) {
  constexpr size_t kLanes = kComplexLanes<D>;
  for (; blocks > 0; --blocks, data += kRadix * span) {
    for (size_t column = 0; column + kLanes <= span; column += kLanes) {
      join_columns<D, kRadix>(data + column, span, data + column, span, twiddles + column * (kRadix - 1));
    }
  }
}

/// Early passes have many short blocks, which all take the same twiddle factors: these stay in registers.
template <class D, size_t kRadix>
HWY_NOINLINE void join_across_blocks(Complex* data, size_t span, size_t blocks, const Complex* twiddles) {
  using V = hn::Vec<D>;
  constexpr size_t kLanes = kComplexLanes<D>;
  for (size_t column = 0; column < span; column += kLanes, twiddles += kLanes * (kRadix - 1)) {
    Registers<SpreadFactor<V>, kRadix - 1> factors;
#pragma GCC unroll 8
    for (size_t i = 0; i + 1 < kRadix; ++i) factors[i] = SpreadFactor<V>(load(D(), twiddles + i * kLanes));
    Complex* at = data + column;
    for (size_t block = 0; block < blocks; ++block, at += kRadix * span) {
      Registers<V, kRadix> x;
      x[0] = load_once(D(), at);
#pragma GCC unroll 8
      for (size_t row = 1; row < kRadix; ++row)
        x[row] = multiply(load_once(D(), at + row * span), factors[row - 1]);
      butterfly(x);
#pragma GCC unroll 8
      for (size_t row = 0; row < kRadix; ++row) store(x[row], at + row * span);
    }
  }
}

/// Leftover columns take an overlapping vector, worked out before the others overwrite its input.
template <class D, size_t kRadix>
HWY_NOINLINE void join_with_leftover(Complex* data, size_t span, size_t blocks, const Complex* twiddles) {
  constexpr size_t kLanes = kComplexLanes<D>;
  HWY_ALIGN std::array<float, 2 * kRadix * kLanes> storage;
  auto* leftover = reinterpret_cast<Complex*>(storage.data());
  const size_t whole = span / kLanes * kLanes;
  for (; blocks > 0; --blocks, data += kRadix * span) {
    join_columns<D, kRadix>(data + span - kLanes, span, leftover, kLanes, twiddles + whole * (kRadix - 1));
    join_whole_vectors<D, kRadix>(data, span, 1, twiddles);
    for (size_t row = 0; row < kRadix; ++row) {
      store(load(D(), leftover + row * kLanes), data + row * span + span - kLanes);
    }
  }
}

template <class D, size_t kRadix>
void join_pass(Complex* data, size_t span, size_t blocks, const Complex* twiddles) {
  if constexpr (kComplexLanes < D >> 1) {
    if (span % kComplexLanes<D> != 0) return join_with_leftover<D, kRadix>(data, span, blocks, twiddles);
  }
  if constexpr (kComplexLanes < D >> 1 && (kRadix == 4 || kRadix == 8)) {
    constexpr size_t kLeastBlocks = 4;
    constexpr size_t kLongestSpan = 64;
    if (blocks >= kLeastBlocks && span <= kLongestSpan)
      return join_across_blocks<D, kRadix>(data, span, blocks, twiddles);
  }
  join_whole_vectors<D, kRadix>(data, span, blocks, twiddles);
}

/// Bins k and half-k are the sum and difference of the even samples' spectrum and the odd samples'.
/// The inverse is the same step with the two inputs exchanged, which also reverses the order of the
/// result, so that a forward transform finishes the job.
template <bool kInverse, size_t kVectors, class D>
HWY_INLINE void untangle_bins(D d, const Complex* in, Complex* out, size_t k, size_t half,
                              const Complex* twiddles) {
  using V = hn::Vec<D>;
  constexpr size_t kLanes = kComplexLanes<D>;
  const size_t mirror = half - k - (kLanes - 1);
  const V scale = hn::Set(d, kInverse ? 1.0F / static_cast<float>(half) : 1.0F);
  Registers<V, kVectors> lows;
  Registers<V, kVectors> highs;
#pragma GCC unroll 4
  for (size_t v = 0; v < kVectors; ++v) {
    const V low = load_once(d, in + k + v * kLanes);
    const V high = reverse_numbers(load(d, in + mirror - v * kLanes));
    const V a = kInverse ? high * scale : low;
    const V b = kInverse ? low * scale : high;
    const V difference = plus_i_times_swapped(a, b);  // Which is a - conj(b).
    const V share = multiply(difference, twiddles + k + v * kLanes);
    lows[v] = hn::MulAdd(b, pairs_of<V>(1, -1), share);
    highs[v] = reverse_numbers(conjugate(a - share));
  }
#pragma GCC unroll 4
  for (size_t v = 0; v < kVectors; ++v) store(lows[v], out + k + v * kLanes);
#pragma GCC unroll 4
  for (size_t v = 0; v < kVectors; ++v) store(highs[v], out + mirror - v * kLanes);
}

template <bool kInverse>
void untangle_pass(const Complex* in, Complex* out, size_t half, const Complex* twiddles) {
  constexpr size_t kLanes = kComplexLanes<Wide>;
  constexpr size_t kVectors = 4;
  const size_t pair_count = (half + 1) / 2;
  size_t k = 0;
  for (; k + kVectors * kLanes <= pair_count; k += kVectors * kLanes) {
    untangle_bins<kInverse, kVectors>(Wide(), in, out, k, half, twiddles);
  }
  for (; k + kLanes <= pair_count; k += kLanes)
    untangle_bins<kInverse, 1>(Wide(), in, out, k, half, twiddles);
  for (; 2 * k <= half; ++k) untangle_bins<kInverse, 1>(Narrow(), in, out, k, half, twiddles);
}

template <class D, size_t kRadix>
void add_radix(RadixKernels& kernels) {
  if constexpr (kRadix >= kComplexLanes<D>) kernels.leaf[kRadix] = &leaf_pass<D, kRadix>;
  if constexpr (kRadix > 1) kernels.join[kRadix] = &join_pass<D, kRadix>;
}

template <class D, size_t... kRadices>
RadixKernels radix_kernels() {
  RadixKernels kernels{.lanes = kComplexLanes<D>};
  (add_radix<D, kRadices>(kernels), ...);
  return kernels;
}

}  // namespace

PassKernels kernels_of_target() {
  PassKernels kernels;
  kernels.narrow = radix_kernels<Narrow, 1, 2, 3, 4, 5, 7>();
#if HWY_TARGET == HWY_AVX3 || HWY_TARGET == HWY_AVX2
  kernels.wide = radix_kernels<Wide, 2, 3, 4, 5, 7, 8, 9, 10, 14, 15, 16>();
#else
  kernels.wide = radix_kernels<Wide, 2, 3, 4, 5, 7, 8>();
#endif
  kernels.register_count = kRegisterCount;
  kernels.untangle_forward = &untangle_pass<false>;
  kernels.untangle_inverse = &untangle_pass<true>;
  return kernels;
}

}  // namespace twiddle::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace twiddle {

HWY_EXPORT(kernels_of_target);

PassKernels pass_kernels() {
  return HWY_DYNAMIC_DISPATCH(kernels_of_target)();
}

}  // namespace twiddle
#endif
