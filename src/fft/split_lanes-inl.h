// Complex arithmetic on a vector of real parts beside one of imaginary parts, which needs no shuffles.
#if defined(TWIDDLE_SPLIT_LANES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TWIDDLE_SPLIT_LANES_INL_H
#undef TWIDDLE_SPLIT_LANES_INL_H
#else
#define TWIDDLE_SPLIT_LANES_INL_H
#endif

#include "fft/complex_lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace twiddle::HWY_NAMESPACE {

using Floats = hn::ScalableTag<float>;
using FloatVector = hn::Vec<Floats>;
constexpr size_t kFloatLanes = hn::MaxLanes(Floats());
constexpr size_t kSplitFloats = 2 * kFloatLanes;

struct Split {
  HWY_INLINE Split() {}
  HWY_INLINE Split(FloatVector real, FloatVector imaginary) : re(real), im(imaginary) {}
  FloatVector re;
  FloatVector im;
};

HWY_INLINE Split load_split(const float* from) {
  return {hn::LoadU(Floats(), from), hn::LoadU(Floats(), from + kFloatLanes)};
}

HWY_INLINE void store_split(const Split& v, float* to) {
  hn::StoreU(v.re, Floats(), to);
  hn::StoreU(v.im, Floats(), to + kFloatLanes);
}

HWY_INLINE Split broadcast(const Complex& number) {
  return {hn::Set(Floats(), number.real()), hn::Set(Floats(), number.imag())};
}

HWY_INLINE Split plus(const Split& a, const Split& b) {
  return {a.re + b.re, a.im + b.im};
}

HWY_INLINE Split minus(const Split& a, const Split& b) {
  return {a.re - b.re, a.im - b.im};
}

/// a + i·b
HWY_INLINE Split plus_i(const Split& a, const Split& b) {
  return {a.re - b.im, a.im + b.re};
}

/// a - i·b
HWY_INLINE Split minus_i(const Split& a, const Split& b) {
  return {a.re + b.im, a.im - b.re};
}

HWY_INLINE Split times(const Split& v, const Split& w) {
  return {hn::NegMulAdd(v.im, w.im, v.re * w.re), hn::MulAdd(v.re, w.im, v.im * w.re)};
}

HWY_INLINE Split times_conjugate(const Split& v, const Split& w) {
  return {hn::MulAdd(v.im, w.im, v.re * w.re), hn::NegMulAdd(v.re, w.im, v.im * w.re)};
}

/// sum + a·b
HWY_INLINE Split plus_product(const Split& sum, const Split& a, const Split& b) {
  return {hn::NegMulAdd(a.im, b.im, hn::MulAdd(a.re, b.re, sum.re)),
          hn::MulAdd(a.im, b.re, hn::MulAdd(a.re, b.im, sum.im))};
}

/// Transposes the 4×4 floats in each 128 bits of four vectors.
HWY_INLINE void transpose_within_blocks(FloatVector& a, FloatVector& b, FloatVector& c, FloatVector& e) {
  const Floats d;
  const hn::Repartition<double, Floats> pairs;
  const auto low_top = hn::BitCast(pairs, hn::InterleaveLower(d, a, b));
  const auto high_top = hn::BitCast(pairs, hn::InterleaveUpper(d, a, b));
  const auto low_bottom = hn::BitCast(pairs, hn::InterleaveLower(d, c, e));
  const auto high_bottom = hn::BitCast(pairs, hn::InterleaveUpper(d, c, e));
  a = hn::BitCast(d, hn::InterleaveLower(pairs, low_top, low_bottom));
  b = hn::BitCast(d, hn::InterleaveUpper(pairs, low_top, low_bottom));
  c = hn::BitCast(d, hn::InterleaveLower(pairs, high_top, high_bottom));
  e = hn::BitCast(d, hn::InterleaveUpper(pairs, high_top, high_bottom));
}

/// The upper half of `a` changes places with the lower half of `b`.
HWY_INLINE void exchange_halves(FloatVector& a, FloatVector& b) {
  const FloatVector lower = hn::ConcatLowerLower(Floats(), b, a);
  b = hn::ConcatUpperUpper(Floats(), b, a);
  a = lower;
}

#if HWY_TARGET == HWY_AVX3
/// Transposes the 4×4 blocks of 128 bits in four vectors. Highway 1.0 has no name for this shuffle.
HWY_INLINE void transpose_blocks(FloatVector& a, FloatVector& b, FloatVector& c, FloatVector& e) {
  exchange_halves(a, b);
  exchange_halves(c, e);
  const __m512 low_top = a.raw;
  const __m512 high_top = b.raw;
  constexpr __mmask16 kAll = 0xFFFF;
  a.raw = _mm512_maskz_shuffle_f32x4(kAll, low_top, c.raw, _MM_SHUFFLE(2, 0, 2, 0));
  b.raw = _mm512_maskz_shuffle_f32x4(kAll, low_top, c.raw, _MM_SHUFFLE(3, 1, 3, 1));
  c.raw = _mm512_maskz_shuffle_f32x4(kAll, high_top, e.raw, _MM_SHUFFLE(2, 0, 2, 0));
  e.raw = _mm512_maskz_shuffle_f32x4(kAll, high_top, e.raw, _MM_SHUFFLE(3, 1, 3, 1));
}
#endif

}  // namespace twiddle::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
