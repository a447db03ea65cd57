// DFTs of up to 16 points, held in registers. Each vector lane does a transform of its own.
// Every loop has constant bounds and is unrolled, so the indices and roots fold away.
#if defined(TWIDDLE_BUTTERFLIES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TWIDDLE_BUTTERFLIES_INL_H
#undef TWIDDLE_BUTTERFLIES_INL_H
#else
#define TWIDDLE_BUTTERFLIES_INL_H
#endif

#include <numeric>

#include "fft/complex_lanes-inl.h"
#include "fft/constant_roots.h"

HWY_BEFORE_NAMESPACE();
namespace twiddle::HWY_NAMESPACE {

template <class V, size_t N>
HWY_INLINE void butterfly(Registers<V, N>& x);

/// v·exp(-2πik/N)
template <size_t N, class V>
HWY_INLINE V rotate(V v, size_t k) {
  if (k == 0) return v;
  if (4 * k == N) return conjugate(swap_parts(v));
  const ConstantRoot root = kConstantRoots<N>[k];
  return multiply_spread(v, pairs_of<V>(root.cos, root.cos), pairs_of<V>(root.sin, -root.sin));
}

template <class V>
HWY_INLINE void butterfly_of_4(Registers<V, 4>& x) {
  const V even_sum = x[0] + x[2];
  const V even_difference = x[0] - x[2];
  const V odd_sum = x[1] + x[3];
  const V odd_swapped = swap_parts(x[1] - x[3]);
  const V times_minus_i = pairs_of<V>(1, -1);
  x[0] = even_sum + odd_sum;
  x[1] = hn::MulAdd(odd_swapped, times_minus_i, even_difference);
  x[2] = even_sum - odd_sum;
  x[3] = plus_i_times_swapped(even_difference, odd_swapped);
}

/// Its three twiddle factors fold into the multiply-adds of the last step.
template <class V>
HWY_INLINE void butterfly_of_8(Registers<V, 8>& x) {
  Registers<V, 4> even;
  Registers<V, 4> odd;
#pragma GCC unroll 4
  for (size_t n = 0; n < 4; ++n) {
    even[n] = x[2 * n];
    odd[n] = x[2 * n + 1];
  }
  butterfly_of_4(even);
  butterfly_of_4(odd);
  const V times_minus_i = pairs_of<V>(1, -1);
  const V root_half = pairs_of<V>(kConstantRoots<8>[1].cos, kConstantRoots<8>[1].cos);
  const auto join = [&](size_t k, V turned, V factor) HWY_ATTR {
    x[k] = hn::MulAdd(turned, factor, even[k]);
    x[k + 4] = hn::NegMulAdd(turned, factor, even[k]);
  };
  x[0] = even[0] + odd[0];
  x[4] = even[0] - odd[0];
  join(1, hn::MulAdd(swap_parts(odd[1]), times_minus_i, odd[1]), root_half);
  x[2] = hn::MulAdd(swap_parts(odd[2]), times_minus_i, even[2]);
  x[6] = plus_i_times_swapped(even[2], swap_parts(odd[2]));
  join(3, hn::MulSub(swap_parts(odd[3]), times_minus_i, odd[3]), root_half);
}

/// The DFT's definition, folded in half: inputs n and N-n share a cosine, and a sine up to its sign.
template <class V, size_t N>
HWY_INLINE void butterfly_of_odd_prime(Registers<V, N>& x) {
  constexpr size_t kHalf = N / 2;
  const V first = x[0];
  Registers<V, kHalf + 1> sums;
  Registers<V, kHalf + 1> swapped_differences;
#pragma GCC unroll 4
  for (size_t n = 1; n <= kHalf; ++n) {
    sums[n] = x[n] + x[N - n];
    swapped_differences[n] = swap_parts(x[n] - x[N - n]);
    x[0] += sums[n];
  }
#pragma GCC unroll 4
  for (size_t k = 1; k <= kHalf; ++k) {
    V cosines = first;
    V sines = first;
#pragma GCC unroll 4
    for (size_t n = 1; n <= kHalf; ++n) {
      const ConstantRoot root = kConstantRoots<N>[n * k % N];
      const V sine = pairs_of<V>(root.sin, -root.sin);
      cosines = hn::MulAdd(sums[n], pairs_of<V>(root.cos, root.cos), cosines);
      sines = n == 1 ? swapped_differences[n] * sine : hn::MulAdd(swapped_differences[n], sine, sines);
    }
    x[k] = cosines + sines;
    x[N - k] = cosines - sines;
  }
}

/// The Cooley-Tukey split N = L·M: M transforms of length L, twiddle factors, L transforms of length M.
/// Where L and M share no factor, Good's index map makes every twiddle factor 1.
template <size_t L, size_t M, class V>
HWY_INLINE void butterfly_by_split(Registers<V, L * M>& x) {
  constexpr size_t kSize = L * M;
  constexpr bool kCoprime = std::gcd(L, M) == 1;
  Registers<Registers<V, M>, L> rows;
#pragma GCC unroll 8
  for (size_t m = 0; m < M; ++m) {
    Registers<V, L> column;
#pragma GCC unroll 8
    for (size_t l = 0; l < L; ++l) column[l] = x[(l * M + m * (kCoprime ? L : 1)) % kSize];
    butterfly(column);
#pragma GCC unroll 8
    for (size_t l = 0; l < L; ++l) rows[l][m] = kCoprime ? column[l] : rotate<kSize>(column[l], l * m);
  }
#pragma GCC unroll 8
  for (size_t l = 0; l < L; ++l) butterfly(rows[l]);
#pragma GCC unroll 16
  for (size_t k = 0; k < kSize; ++k) x[k] = rows[k % L][kCoprime ? k % M : k / L];
}

/// Replaces x with its DFT.
template <class V, size_t N>
HWY_INLINE void butterfly(Registers<V, N>& x) {
  if constexpr (N == 2) {
    const V sum = x[0] + x[1];
    x[1] = x[0] - x[1];
    x[0] = sum;
  } else if constexpr (N == 4) {
    butterfly_of_4(x);
  } else if constexpr (N == 8) {
    butterfly_of_8(x);
  } else if constexpr (N == 3 || N == 5 || N == 7) {
    butterfly_of_odd_prime(x);
  } else if constexpr (N > 1) {
    constexpr size_t kFactor = N % 4 == 0 ? 4 : N % 2 == 0 ? 2 : 3;
    butterfly_by_split<kFactor, N / kFactor>(x);
  }
}

}  // namespace twiddle::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
