// Complex arithmetic on vectors that hold (real, imaginary) pairs side by side.
// Highway includes this once per vector target, hence the toggling guard.
#if defined(TWIDDLE_COMPLEX_LANES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TWIDDLE_COMPLEX_LANES_INL_H
#undef TWIDDLE_COMPLEX_LANES_INL_H
#else
#define TWIDDLE_COMPLEX_LANES_INL_H
#endif

#include <hwy/highway.h>

#include <bit>

#include "fft/buffers.h"

HWY_BEFORE_NAMESPACE();
namespace twiddle::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

/// One complex number, for sizes and remainders too small to fill a register.
using Narrow = hn::CappedTag<float, 2>;
#if HWY_TARGET == HWY_EMU128
using Wide = Narrow;
#else
using Wide = hn::ScalableTag<float>;
#endif

constexpr size_t kRegisterCount = HWY_TARGET == HWY_AVX3 || HWY_ARCH_ARM_A64 ? 32 : 16;

/// A few vectors. Not std::array, whose constructor is built for no target and so cannot make NEON's.
template <class V, size_t N>
struct Registers {
  HWY_INLINE Registers() {}
  HWY_INLINE V& operator[](size_t index) { return vectors[index]; }
  HWY_INLINE const V& operator[](size_t index) const { return vectors[index]; }
  V vectors[N];
};

template <class D>
constexpr size_t kComplexLanes = hn::MaxLanes(D()) / 2;

template <class D>
HWY_INLINE hn::Vec<D> load(D d, const Complex* from) {
  return hn::LoadU(d, reinterpret_cast<const float*>(from));
}

/// Left to itself, GCC loads a vector anew for each use. The empty `asm` hides where it came from.
template <class D>
HWY_INLINE hn::Vec<D> load_once(D d, const Complex* from) {
  hn::Vec<D> v = load(d, from);
#if HWY_TARGET == HWY_AVX2 || HWY_TARGET == HWY_AVX3
  asm("" : "+v"(v.raw));
#endif
  return v;
}

template <class V>
HWY_INLINE void store(V v, Complex* to) {
  hn::StoreU(v, hn::DFromV<V>(), reinterpret_cast<float*>(to));
}

/// `real` in every real lane and `imaginary` in every imaginary one.
template <class V>
HWY_INLINE V pairs_of(float real, float imaginary) {
  const hn::DFromV<V> d;
  const hn::Repartition<uint64_t, decltype(d)> whole_pairs;
  const uint64_t bits = std::bit_cast<uint32_t>(real) | uint64_t{std::bit_cast<uint32_t>(imaginary)} << 32;
  return hn::BitCast(d, hn::Set(whole_pairs, bits));
}

template <class V>
HWY_INLINE V swap_parts(V v) {
  return hn::Reverse2(hn::DFromV<V>(), v);
}

template <class V>
HWY_INLINE V conjugate(V v) {
  return hn::Xor(v, pairs_of<V>(0.0F, -0.0F));
}

/// The complex numbers in the opposite order.
template <class V>
HWY_INLINE V reverse_numbers(V v) {
  const hn::DFromV<V> d;
  const hn::Repartition<double, decltype(d)> whole_pairs;
  return hn::BitCast(d, hn::Reverse(whole_pairs, hn::BitCast(whole_pairs, v)));
}

/// v·w, with w given as (re, re) and (-im, im): the cheapest form of the product.
template <class V>
HWY_INLINE V multiply_spread(V v, V w_real, V w_signed_imaginary) {
  return hn::MulAdd(swap_parts(v), w_signed_imaginary, v * w_real);
}

/// Numbers to multiply by, in the form that multiply_spread() takes.
template <class V>
struct SpreadFactor {
  HWY_INLINE SpreadFactor() {}
  HWY_INLINE explicit SpreadFactor(V w)
      : real(hn::DupEven(w)), signed_imaginary(hn::Xor(hn::DupOdd(w), pairs_of<V>(-0.0F, 0.0F))) {}
  V real;
  V signed_imaginary;
};

template <class V>
HWY_INLINE V multiply(V v, const SpreadFactor<V>& w) {
  return multiply_spread(v, w.real, w.signed_imaginary);
}

/// v times the numbers at `w`.
template <class V>
HWY_INLINE V multiply(V v, const Complex* w) {
  return multiply(v, SpreadFactor<V>(load(hn::DFromV<V>(), w)));
}

/// a + i·b, given b with its parts swapped.
template <class V>
HWY_INLINE V plus_i_times_swapped(V a, V swapped) {
  return hn::NegMulAdd(swapped, pairs_of<V>(1, -1), a);
}

// x86 subtracts and adds in alternate lanes, and spreads a part as it loads. Highway 1.0 has no name for
// either.
#if HWY_TARGET == HWY_AVX2
HWY_INLINE hn::Vec<Wide> plus_i_times_swapped(hn::Vec<Wide> a, hn::Vec<Wide> swapped) {
  return {_mm256_addsub_ps(a.raw, swapped.raw)};
}

HWY_INLINE hn::Vec<Wide> multiply(hn::Vec<Wide> v, const Complex* w) {
  const Complex* again = w;
  asm("" : "+r"(again));  // Here two loads are wanted, since each saves a shuffle.
  const __m256 crossed = _mm256_mul_ps(swap_parts(v).raw, _mm256_movehdup_ps(load(Wide(), w).raw));
  return {_mm256_fmaddsub_ps(v.raw, _mm256_moveldup_ps(load(Wide(), again).raw), crossed)};
}
#elif HWY_TARGET == HWY_AVX3
HWY_INLINE hn::Vec<Wide> multiply(hn::Vec<Wide> v, const Complex* w) {
  const hn::Vec<Wide> factor = load_once(Wide(), w);
  return {_mm512_fmaddsub_ps(v.raw, hn::DupEven(factor).raw, (swap_parts(v) * hn::DupOdd(factor)).raw)};
}
#endif

/// Transposes a square of complex numbers, a row to a vector.
template <class V, size_t kSide>
HWY_INLINE void transpose(Registers<V, kSide>& rows) {
  const hn::DFromV<V> d;
  const hn::Repartition<double, decltype(d)> whole_pairs;
  if constexpr (kSide == 4) {
    // AVX2 is slow to shuffle across its two halves, so that is done only once.
    const auto a = hn::BitCast(whole_pairs, rows[0]);
    const auto b = hn::BitCast(whole_pairs, rows[1]);
    const auto c = hn::BitCast(whole_pairs, rows[2]);
    const auto e = hn::BitCast(whole_pairs, rows[3]);
    const auto even_top = hn::InterleaveLower(whole_pairs, a, b);
    const auto odd_top = hn::InterleaveUpper(whole_pairs, a, b);
    const auto even_bottom = hn::InterleaveLower(whole_pairs, c, e);
    const auto odd_bottom = hn::InterleaveUpper(whole_pairs, c, e);
    rows[0] = hn::BitCast(d, hn::ConcatLowerLower(whole_pairs, even_bottom, even_top));
    rows[1] = hn::BitCast(d, hn::ConcatLowerLower(whole_pairs, odd_bottom, odd_top));
    rows[2] = hn::BitCast(d, hn::ConcatUpperUpper(whole_pairs, even_bottom, even_top));
    rows[3] = hn::BitCast(d, hn::ConcatUpperUpper(whole_pairs, odd_bottom, odd_top));
  } else if constexpr (kSide > 1) {
    // Each round moves one bit of the column index into the row index.
#pragma GCC unroll 4
    for (size_t round = 1; round < kSide; round *= 2) {
      const Registers<V, kSide> before = rows;
#pragma GCC unroll 8
      for (size_t i = 0; i < kSide / 2; ++i) {
        const auto upper = hn::BitCast(whole_pairs, before[2 * i]);
        const auto lower = hn::BitCast(whole_pairs, before[2 * i + 1]);
        rows[i] = hn::BitCast(d, hn::ConcatEven(whole_pairs, lower, upper));
        rows[i + kSide / 2] = hn::BitCast(d, hn::ConcatOdd(whole_pairs, lower, upper));
      }
    }
  }
}

}  // namespace twiddle::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
