#include "fft/padded_kernels.h"

#include <bit>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "fft/padded_kernels.cpp"
#include <hwy/foreach_target.h>

#include "fft/split_lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace twiddle::HWY_NAMESPACE {
namespace {

constexpr size_t kTileFrames = kTileVectors * kFloatLanes;
constexpr size_t kBlockTwiddleVectors = kFloatLanes == 16 ? 3 : kFloatLanes == 8 ? 2 : 0;
constexpr size_t kTileTwiddleFloats = (kBlockTwiddleVectors + 3) * kSplitFloats;

using Quarters = Registers<Split, 4>;
using Powers = Registers<Split, 3>;

template <size_t N>
HWY_INLINE Registers<Split, N> load_rows(const float* from, size_t stride = kSplitFloats) {
  Registers<Split, N> rows;
#pragma GCC unroll 4
  for (size_t row = 0; row < N; ++row) rows[row] = load_split(from + row * stride);
  return rows;
}

template <size_t N>
HWY_INLINE void store_rows(const Registers<Split, N>& rows, float* to, size_t stride = kSplitFloats) {
#pragma GCC unroll 4
  for (size_t row = 0; row < N; ++row) store_split(rows[row], to + row * stride);
}

HWY_INLINE Powers broadcast_powers(const NodeTwiddles& twiddles) {
  Powers w;
#pragma GCC unroll 4
  for (size_t i = 0; i < 3; ++i) w[i] = broadcast(twiddles[i]);
  return w;
}

/// From a node's halves to its children, or back with a gain of 2.
template <bool kInverse>
HWY_INLINE void step_of_2(Split& low, Split& high, const Split& root) {
  const Split turned = kInverse ? high : times(high, root);
  high = kInverse ? times_conjugate(minus(low, turned), root) : minus(low, turned);
  low = plus(low, turned);
}

/// The sums that give a node's grandchildren, from its quarters with their twiddle factors.
HWY_INLINE void spread_quarters(Quarters& x) {
  const Split even_sum = plus(x[0], x[2]);
  const Split even_difference = minus(x[0], x[2]);
  const Split odd_sum = plus(x[1], x[3]);
  const Split odd_difference = minus(x[1], x[3]);
  x[0] = plus(even_sum, odd_sum);
  x[1] = minus(even_sum, odd_sum);
  x[2] = plus_i(even_difference, odd_difference);
  x[3] = minus_i(even_difference, odd_difference);
}

/// From a node's quarters to its grandchildren, or back with a gain of 4.
template <bool kInverse>
HWY_INLINE void step_of_4(Quarters& x, const Powers& w) {
  if constexpr (kInverse) {
    const Split even_sum = plus(x[0], x[1]);
    const Split odd_sum = minus(x[0], x[1]);
    const Split even_difference = plus(x[2], x[3]);
    const Split turned_odd_difference = minus(x[2], x[3]);
    x[0] = plus(even_sum, even_difference);
    x[1] = times_conjugate(minus_i(odd_sum, turned_odd_difference), w[0]);
    x[2] = times_conjugate(minus(even_sum, even_difference), w[1]);
    x[3] = times_conjugate(plus_i(odd_sum, turned_odd_difference), w[2]);
  } else {
#pragma GCC unroll 4
    for (size_t i = 0; i < 3; ++i) x[i + 1] = times(x[i + 1], w[i]);
    spread_quarters(x);
  }
}

/// Between nodes of one vector each and nodes of 128 bits each.
template <bool kInverse>
HWY_INLINE void step_across_blocks([[maybe_unused]] Quarters& x, [[maybe_unused]] const float* twiddles) {
#if HWY_TARGET == HWY_AVX3
  if constexpr (kInverse) step_of_4<true>(x, load_rows<3>(twiddles));
  transpose_blocks(x[0].re, x[1].re, x[2].re, x[3].re);
  transpose_blocks(x[0].im, x[1].im, x[2].im, x[3].im);
  if constexpr (!kInverse) step_of_4<false>(x, load_rows<3>(twiddles));
#elif HWY_TARGET == HWY_AVX2
  if constexpr (kInverse) std::swap(x[1], x[2]);
#pragma GCC unroll 2
  for (size_t i = 0; i < 2; ++i) {
    if constexpr (kInverse) step_of_2<true>(x[i], x[i + 2], load_split(twiddles + i * kSplitFloats));
    exchange_halves(x[i].re, x[i + 2].re);
    exchange_halves(x[i].im, x[i + 2].im);
    if constexpr (!kInverse) step_of_2<false>(x[i], x[i + 2], load_split(twiddles + i * kSplitFloats));
  }
  if constexpr (!kInverse) std::swap(x[1], x[2]);
#else
  static_assert(kFloatLanes == 4);
#endif
}

/// Between nodes of 128 bits each and single bins.
template <bool kInverse>
HWY_INLINE void step_within_blocks(Quarters& x, const float* twiddles) {
  if constexpr (kInverse) step_of_4<true>(x, load_rows<3>(twiddles));
  transpose_within_blocks(x[0].re, x[1].re, x[2].re, x[3].re);
  transpose_within_blocks(x[0].im, x[1].im, x[2].im, x[3].im);
  if constexpr (!kInverse) step_of_4<false>(x, load_rows<3>(twiddles));
}

template <bool kInverse>
HWY_INLINE void transform_tiles(const PaddedPlan& plan, float* data, size_t first_node, size_t count) {
  const float* twiddles = plan.lanes + (first_node - plan.block_frames / kTileFrames) * kTileTwiddleFloats;
  const NodeTwiddles* nodes = plan.nodes + first_node;
  for (size_t tile = 0; tile < count; ++tile, data += 2 * kTileFrames, twiddles += kTileTwiddleFloats) {
    Quarters x = load_rows<4>(data);
    if constexpr (!kInverse) step_of_4<false>(x, broadcast_powers(nodes[tile]));
    if constexpr (!kInverse) step_across_blocks<false>(x, twiddles);
    step_within_blocks<kInverse>(x, twiddles + kBlockTwiddleVectors * kSplitFloats);
    if constexpr (kInverse) step_across_blocks<true>(x, twiddles);
    if constexpr (kInverse) step_of_4<true>(x, broadcast_powers(nodes[tile]));
    store_rows(x, data);
  }
}

template <bool kInverse>
HWY_INLINE void pass_of_4(const NodeTwiddles& twiddles, float* data, size_t frames) {
  const Powers w = broadcast_powers(twiddles);
  const size_t stride = frames / 2;
  for (size_t at = 0; at < stride; at += kSplitFloats) {
    Quarters x = load_rows<4>(data + at, stride);
    step_of_4<kInverse>(x, w);
    store_rows(x, data + at, stride);
  }
}

/// All that lies under `count` neighbouring nodes of `frames` each. It goes depth first, to stay in the
/// cache.
template <bool kInverse>
void transform_nodes(const PaddedPlan& plan, float* data, size_t frames, size_t first_node, size_t count) {
  if (frames == kTileFrames) return transform_tiles<kInverse>(plan, data, first_node, count);
  constexpr size_t kCachedFrames = 1024;
  const size_t batch = frames * count <= kCachedFrames ? count : 1;
  for (size_t node = first_node; node < first_node + count; node += batch, data += 2 * frames * batch) {
    if constexpr (kInverse) transform_nodes<true>(plan, data, frames / 4, 4 * node, 4 * batch);
    for (size_t i = 0; i < batch; ++i)
      pass_of_4<kInverse>(plan.nodes[node + i], data + 2 * frames * i, frames);
    if constexpr (!kInverse) transform_nodes<false>(plan, data, frames / 4, 4 * node, 4 * batch);
  }
}

/// The first pass has whichever radix leaves a power of four of tiles, and sees no imaginary parts.
template <size_t kRadix>
void forward_by(const PaddedPlan& plan, const float* block, float* spectrum) {
  const size_t frames = plan.block_frames / kRadix;
  const Powers w = broadcast_powers(plan.nodes[1]);
  for (size_t n = 0; n < frames; n += kFloatLanes) {
    Registers<Split, kRadix> x;
    x[0] = {hn::LoadU(Floats(), block + n), hn::Zero(Floats())};
#pragma GCC unroll 4
    for (size_t row = 1; row < kRadix; ++row) {
      const FloatVector samples = hn::LoadU(Floats(), block + row * frames + n);
      const Split& root = w[row * 4 / kRadix - 1];
      x[row] = {samples * root.re, samples * root.im};
    }
    if constexpr (kRadix == 4) spread_quarters(x);
    if constexpr (kRadix == 2) {
      const Split sum = plus(x[0], x[1]);
      x[1] = minus(x[0], x[1]);
      x[0] = sum;
    }
    store_rows(x, spectrum + 2 * n, 2 * frames);
  }
  transform_nodes<false>(plan, spectrum, frames, kRadix, kRadix);
}

template <size_t kRadix>
void inverse_by(const PaddedPlan& plan, float* spectrum, const float* overlap, float* signal) {
  const size_t frames = plan.block_frames / kRadix;
  transform_nodes<true>(plan, spectrum, frames, kRadix, kRadix);
  const Powers w = broadcast_powers(plan.nodes[1]);
  const FloatVector scale = hn::Set(Floats(), 1.0F / static_cast<float>(plan.block_frames));
  for (size_t n = 0; n < frames; n += kFloatLanes) {
    Registers<Split, kRadix> x = load_rows<kRadix>(spectrum + 2 * n, 2 * frames);
    if constexpr (kRadix == 4) step_of_4<true>(x, w);
    if constexpr (kRadix == 2) step_of_2<true>(x[0], x[1], w[1]);
#pragma GCC unroll 4
    for (size_t row = 0; row < kRadix; ++row) {
      const size_t at = row * frames + n;
      hn::StoreU(hn::MulAdd(x[row].re, scale, hn::LoadU(Floats(), overlap + at)), Floats(), signal + at);
      hn::StoreU(x[row].im * scale, Floats(), signal + kRadix * frames + at);
    }
  }
}

/// Keeps a tile of the sum in registers while it walks down the terms.
void sum_products(std::span<const SpectrumTerm> terms, BinRange bins, const float* start, float* sum) {
  for (size_t at = 2 * bins.first; at < 2 * bins.end; at += 2 * kTileFrames) {
    Quarters sums;
#pragma GCC unroll 4
    for (size_t v = 0; v < 4; ++v) sums[v] = broadcast({});
    if (start != nullptr) sums = load_rows<4>(start + at);
    for (const SpectrumTerm& term : terms) {
      const Quarters filter = load_rows<4>(term.filter + at);
      const Quarters signal = load_rows<4>(term.signals[0] + at);
#pragma GCC unroll 4
      for (size_t v = 0; v < 4; ++v) sums[v] = plus_product(sums[v], filter[v], signal[v]);
    }
    store_rows(sums, sum + at);
  }
}

void sum_products_at_once(std::span<const SpectrumTerm> terms, BinRange bins, float* out, size_t stride) {
  constexpr size_t kVectors = kRegisterCount / 16;
  constexpr size_t kStep = kVectors * kSplitFloats;
  for (size_t at = 2 * bins.first; at < 2 * bins.end; at += kStep) {
    Registers<Registers<Split, kVectors>, kSumsAtOnce> sums;
#pragma GCC unroll 8
    for (size_t i = 0; i < kSumsAtOnce * kVectors; ++i) sums[i / kVectors][i % kVectors] = broadcast({});
    for (const SpectrumTerm& term : terms) {
      const auto filter = load_rows<kVectors>(term.filter + at);
#pragma GCC unroll 4
      for (size_t k = 0; k < kSumsAtOnce; ++k) {
        if (term.signals[k] == nullptr) break;
        const auto signal = load_rows<kVectors>(term.signals[k] + at);
#pragma GCC unroll 2
        for (size_t v = 0; v < kVectors; ++v) sums[k][v] = plus_product(sums[k][v], filter[v], signal[v]);
      }
    }
#pragma GCC unroll 4
    for (size_t k = 0; k < kSumsAtOnce; ++k) store_rows(sums[k], out + k * stride + at);
  }
}

template <size_t kRadix>
PaddedKernels kernels_by() {
  return {kFloatLanes, &forward_by<kRadix>, &inverse_by<kRadix>, &sum_products, &sum_products_at_once};
}

}  // namespace

PaddedKernels padded_kernels_of_target(size_t block_frames) {
  const size_t tile_count = block_frames / kTileFrames;
  if (tile_count == 1) return kernels_by<1>();
  return std::countr_zero(tile_count) % 2 == 1 ? kernels_by<2>() : kernels_by<4>();
}

}  // namespace twiddle::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace twiddle {

HWY_EXPORT(padded_kernels_of_target);

PaddedKernels padded_kernels(size_t block_frames) {
  return HWY_DYNAMIC_DISPATCH(padded_kernels_of_target)(block_frames);
}

}  // namespace twiddle
#endif
