#include "fft/sample_kernels.h"

#include <algorithm>
#include <bit>
#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "fft/sample_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace twiddle::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::ScalableTag<float> kSamples;
constexpr hn::ScalableTag<int32_t> kIntegers;
constexpr hn::ScalableTag<uint32_t> kBits;
constexpr size_t kSampleLanes = hn::MaxLanes(kSamples);

void extract_side_kernel(const float* frames, size_t side, float* out, size_t count) {
  size_t n = 0;
  for (; n + kSampleLanes <= count; n += kSampleLanes) {
    const auto low = hn::LoadU(kSamples, frames + 2 * n);
    const auto high = hn::LoadU(kSamples, frames + 2 * n + kSampleLanes);
    hn::StoreU(side == 0 ? hn::ConcatEven(kSamples, high, low) : hn::ConcatOdd(kSamples, high, low), kSamples,
               out + n);
  }
  for (; n < count; ++n) out[n] = frames[2 * n + side];
}

void insert_side_kernel(const float* samples, size_t side, float* frames, size_t count) {
  const auto lane = hn::Iota(kIntegers, 0);
  const auto from_low = hn::IndicesFromVec(kSamples, hn::ShiftRight<1>(lane));
  const auto from_high =
      hn::IndicesFromVec(kSamples, hn::ShiftRight<1>(lane + hn::Set(kIntegers, kSampleLanes)));
  const auto is_ours =
      hn::RebindMask(kSamples, hn::Eq(hn::And(lane, hn::Set(kIntegers, 1)), hn::Set(kIntegers, side)));
  size_t n = 0;
  for (; n + kSampleLanes <= count; n += kSampleLanes) {
    const auto ours = hn::LoadU(kSamples, samples + n);
    float* low = frames + 2 * n;
    float* high = low + kSampleLanes;
    hn::StoreU(hn::IfThenElse(is_ours, hn::TableLookupLanes(ours, from_low), hn::LoadU(kSamples, low)),
               kSamples, low);
    hn::StoreU(hn::IfThenElse(is_ours, hn::TableLookupLanes(ours, from_high), hn::LoadU(kSamples, high)),
               kSamples, high);
  }
  for (; n < count; ++n) frames[2 * n + side] = samples[n];
}

/// As integers, magnitudes keep their order, and NaN is above them all.
bool all_within_kernel(const float* samples, float limit, size_t count) {
  auto highest = hn::Zero(kIntegers);
  size_t n = 0;
  for (; n + kSampleLanes <= count; n += kSampleLanes) {
    highest = hn::Max(highest, hn::BitCast(kIntegers, hn::Abs(hn::LoadU(kSamples, samples + n))));
  }
  for (; n < count; ++n) {
    if (!(std::abs(samples[n]) <= limit)) return false;
  }
  return hn::AllFalse(kIntegers, hn::Gt(highest, hn::Set(kIntegers, std::bit_cast<int32_t>(limit))));
}

/// Takes a sample for each generator, `rounds` times.
void round_kernel(const float* samples, int bits, float dither_steps, DitherStates& states, int32_t* out,
                  size_t rounds) {
  const float full_scale = std::ldexp(1.0F, bits - 1);
  const auto scale = hn::Set(kSamples, full_scale);
  const auto highest = hn::Set(kSamples, std::min(full_scale - 1, std::nextafter(full_scale, 0.0F)));
  const auto dither_scale = hn::Set(kSamples, dither_steps * 0x1p-16F);
  DitherStates own = states;
  for (; rounds > 0; --rounds, samples += own.size(), out += own.size()) {
#pragma GCC unroll 8
    for (size_t i = 0; i < own.size(); i += kSampleLanes) {
      auto state = hn::LoadU(kBits, &own[i]);
      state = hn::Xor(state, hn::ShiftLeft<13>(state));  // Marsaglia's xorshift.
      state = hn::Xor(state, hn::ShiftRight<17>(state));
      state = hn::Xor(state, hn::ShiftLeft<5>(state));
      hn::StoreU(state, kBits, &own[i]);
      const auto triangle =
          hn::BitCast(kIntegers, hn::ShiftRight<16>(state) - hn::And(state, hn::Set(kBits, 0xFFFF)));
      const auto value = hn::MulAdd(hn::LoadU(kSamples, samples + i), scale,
                                    hn::ConvertTo(kSamples, triangle) * dither_scale);
      const auto rounded = hn::NearestInt(hn::Min(hn::Max(value, hn::Neg(scale)), highest));
      hn::StoreU(hn::ShiftLeftSame(rounded, 32 - bits), kIntegers, out + i);
    }
  }
  states = own;
}

}  // namespace twiddle::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace twiddle {

HWY_EXPORT(extract_side_kernel);
HWY_EXPORT(insert_side_kernel);
HWY_EXPORT(all_within_kernel);
HWY_EXPORT(round_kernel);

void extract_side(std::span<const float> stereo_frames, size_t side, std::span<float> out) noexcept {
  HWY_DYNAMIC_DISPATCH(extract_side_kernel)(stereo_frames.data(), side, out.data(), stereo_frames.size() / 2);
}

void insert_side(std::span<const float> samples, size_t side, std::span<float> stereo_frames) noexcept {
  HWY_DYNAMIC_DISPATCH(insert_side_kernel)(samples.data(), side, stereo_frames.data(), samples.size());
}

bool are_all_within(std::span<const float> samples, float limit) noexcept {
  return HWY_DYNAMIC_DISPATCH(all_within_kernel)(samples.data(), limit, samples.size());
}

void round_samples(std::span<const float> samples, int bits, float dither_steps, DitherStates& states,
                   std::span<int32_t> out) noexcept {
  constexpr size_t kRound = std::tuple_size_v<DitherStates>;
  const auto kernel = [&](const float* from, int32_t* to, size_t rounds) {
    HWY_DYNAMIC_DISPATCH(round_kernel)(from, bits, dither_steps, states, to, rounds);
  };
  kernel(samples.data(), out.data(), samples.size() / kRound);
  const std::span<const float> rest = samples.last(samples.size() % kRound);
  if (rest.empty()) return;
  std::array<float, kRound> padded{};
  std::array<int32_t, kRound> rounded{};
  std::ranges::copy(rest, padded.begin());
  kernel(padded.data(), rounded.data(), 1);
  std::copy_n(rounded.begin(), rest.size(), &out[samples.size() - rest.size()]);
}

}  // namespace twiddle
#endif
