#include "fft/vector_math.h"

#include <algorithm>
#include <numbers>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "fft/vector_math.cpp"
#include <hwy/foreach_target.h>

#include "fft/complex_lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace twiddle::HWY_NAMESPACE {

using OneFloat = hn::CappedTag<float, 1>;

/// Calls `step(tag, index)` on whole vectors of floats, then on the floats left over.
template <class Step>
HWY_INLINE void for_each_float(size_t count, const Step& step) {
  constexpr size_t kLanes = hn::MaxLanes(Wide());
  size_t i = 0;
  for (; i + kLanes <= count; i += kLanes) step(Wide(), i);
  for (; i < count; ++i) step(OneFloat(), i);
}

void multiply_spectra_kernel(const Complex* a, const Complex* b, Complex* out, size_t count) {
  size_t k = 0;
  for (; k + kComplexLanes<Wide> <= count; k += kComplexLanes<Wide>) {
    store(multiply(load(Wide(), a + k), b + k), out + k);
  }
  for (; k < count; ++k) store(multiply(load(Narrow(), a + k), b + k), out + k);
}

template <class D>
HWY_INLINE void exchange_mirrored(D d, Complex* low, Complex* high, float scale) {
  const auto from_low = load(d, low) * hn::Set(d, scale);
  const auto from_high = load(d, high) * hn::Set(d, scale);
  store(reverse_numbers(from_high), low);
  store(reverse_numbers(from_low), high);
}

void reverse_time_kernel(Complex* signal, size_t count, float scale) {
  constexpr size_t kLanes = kComplexLanes<Wide>;
  signal[0] *= scale;
  size_t n = 1;
  for (; 2 * (n + kLanes) <= count + 1; n += kLanes) {
    exchange_mirrored(Wide(), signal + n, signal + count - n - (kLanes - 1), scale);
  }
  for (; 2 * n <= count; ++n) exchange_mirrored(Narrow(), signal + n, signal + count - n, scale);
}

void multiply_samples_kernel(const float* a, const float* b, float* out, size_t count) {
  for_each_float(count, [=](auto d, size_t i)
                            HWY_ATTR { hn::StoreU(hn::LoadU(d, a + i) * hn::LoadU(d, b + i), d, out + i); });
}

void add_samples_kernel(const float* a, const float* b, float* out, size_t count) {
  for_each_float(count, [=](auto d, size_t i)
                            HWY_ATTR { hn::StoreU(hn::LoadU(d, a + i) + hn::LoadU(d, b + i), d, out + i); });
}

void scale_samples_kernel(float* samples, float gain, size_t count) {
  for_each_float(count, [=](auto d, size_t i) HWY_ATTR {
    hn::StoreU(hn::LoadU(d, samples + i) * hn::Set(d, gain), d, samples + i);
  });
}

void add_scaled_kernel(const float* samples, float gain, float* sum, size_t count) {
  for_each_float(count, [=](auto d, size_t i) HWY_ATTR {
    hn::StoreU(hn::MulAdd(hn::LoadU(d, samples + i), hn::Set(d, gain), hn::LoadU(d, sum + i)), d, sum + i);
  });
}

void add_power_kernel(const Complex* spectrum, float scale, float* power, size_t count) {
  const Wide d;
  size_t k = 0;
  for (; k + hn::MaxLanes(d) <= count; k += hn::MaxLanes(d)) {
    const auto low = load(d, spectrum + k);
    const auto high = load(d, spectrum + k + kComplexLanes<Wide>);
    const auto real = hn::ConcatEven(d, high, low);
    const auto imaginary = hn::ConcatOdd(d, high, low);
    const auto squared = hn::MulAdd(real, real, imaginary * imaginary);
    hn::StoreU(hn::MulAdd(squared, hn::Set(d, scale), hn::LoadU(d, power + k)), d, power + k);
  }
  for (; k < count; ++k) power[k] += scale * std::norm(spectrum[k]);
}

void hold_highest_kernel(const float* values, float* highest, size_t count) {
  for_each_float(count, [=](auto d, size_t i) HWY_ATTR {
    hn::StoreU(hn::Max(hn::LoadU(d, values + i), hn::LoadU(d, highest + i)), d, highest + i);
  });
}

HWY_INLINE auto powers_at(const Complex* spectrum) {
  const Wide d;
  const auto low = load(d, spectrum);
  const auto high = load(d, spectrum + kComplexLanes<Wide>);
  const auto real = hn::ConcatEven(d, high, low);
  const auto imaginary = hn::ConcatOdd(d, high, low);
  return hn::MulAdd(real, real, imaginary * imaginary);
}

void hold_pair_power_kernel(const Complex* spectrum, float* highest, size_t count) {
  const Wide d;
  constexpr size_t kLanes = hn::MaxLanes(d);
  highest[0] = std::max(highest[0], 2 * std::norm(spectrum[0]));
  size_t k = 1;
  for (; k + kLanes <= count / 2 + 1; k += kLanes) {
    const auto power =
        powers_at(spectrum + k) + hn::Reverse(d, powers_at(spectrum + count - k - (kLanes - 1)));
    hn::StoreU(hn::Max(power, hn::LoadU(d, highest + k)), d, highest + k);
  }
  for (; k <= count / 2; ++k)
    highest[k] = std::max(highest[k], std::norm(spectrum[k]) + std::norm(spectrum[count - k]));
}

void decibels_kernel(const float* power, float* level_db, size_t count) {
  for_each_float(count, [=](auto d, size_t i) HWY_ATTR {
    // power = m·2^e with m from √½ to √2, and ln m = 2·atanh((m-1)/(m+1)), whose series is short there.
    const hn::RebindToSigned<decltype(d)> integers;
    const auto bits = hn::BitCast(integers, hn::Max(hn::LoadU(d, power + i), hn::Set(d, kPowerFloor)));
    const auto root_half = hn::BitCast(integers, hn::Set(d, std::numbers::sqrt2_v<float> / 2));
    const auto exponent = hn::ShiftRight<23>(bits - root_half);
    const auto m = hn::BitCast(d, bits - hn::ShiftLeft<23>(exponent));
    const auto one = hn::Set(d, 1.0F);
    const auto s = (m - one) / (m + one);
    const auto series = hn::MulAdd(hn::MulAdd(s * s, hn::Set(d, 1.0F / 5), hn::Set(d, 1.0F / 3)), s * s, one);
    constexpr float kDbPerNeper = 10 * std::numbers::log10e_v<float>;
    const auto octaves_db = hn::ConvertTo(d, exponent) * hn::Set(d, kDbPerNeper * std::numbers::ln2_v<float>);
    hn::StoreU(hn::MulAdd(s * series, hn::Set(d, 2 * kDbPerNeper), octaves_db), d, level_db + i);
  });
}

}  // namespace twiddle::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace twiddle {

HWY_EXPORT(multiply_spectra_kernel);
HWY_EXPORT(reverse_time_kernel);
HWY_EXPORT(multiply_samples_kernel);
HWY_EXPORT(add_samples_kernel);
HWY_EXPORT(scale_samples_kernel);
HWY_EXPORT(add_scaled_kernel);
HWY_EXPORT(add_power_kernel);
HWY_EXPORT(hold_highest_kernel);
HWY_EXPORT(hold_pair_power_kernel);
HWY_EXPORT(decibels_kernel);

void multiply_spectra(std::span<const Complex> a, std::span<const Complex> b,
                      std::span<Complex> out) noexcept {
  HWY_DYNAMIC_DISPATCH(multiply_spectra_kernel)(a.data(), b.data(), out.data(), a.size());
}

void reverse_time(std::span<Complex> signal, float scale) noexcept {
  HWY_DYNAMIC_DISPATCH(reverse_time_kernel)(signal.data(), signal.size(), scale);
}

void multiply_samples(std::span<const float> a, std::span<const float> b, std::span<float> out) noexcept {
  HWY_DYNAMIC_DISPATCH(multiply_samples_kernel)(a.data(), b.data(), out.data(), a.size());
}

void add_samples(std::span<const float> a, std::span<const float> b, std::span<float> out) noexcept {
  HWY_DYNAMIC_DISPATCH(add_samples_kernel)(a.data(), b.data(), out.data(), a.size());
}

void scale_samples(std::span<float> samples, float gain) noexcept {
  HWY_DYNAMIC_DISPATCH(scale_samples_kernel)(samples.data(), gain, samples.size());
}

void add_scaled_samples(std::span<const float> samples, float gain, std::span<float> sum) noexcept {
  HWY_DYNAMIC_DISPATCH(add_scaled_kernel)(samples.data(), gain, sum.data(), samples.size());
}

void add_power(std::span<const Complex> spectrum, float scale, std::span<float> power) noexcept {
  HWY_DYNAMIC_DISPATCH(add_power_kernel)(spectrum.data(), scale, power.data(), spectrum.size());
}

void hold_highest(std::span<const float> values, std::span<float> highest) noexcept {
  HWY_DYNAMIC_DISPATCH(hold_highest_kernel)(values.data(), highest.data(), values.size());
}

void hold_highest_pair_power(std::span<const Complex> spectrum, std::span<float> highest) noexcept {
  HWY_DYNAMIC_DISPATCH(hold_pair_power_kernel)(spectrum.data(), highest.data(), spectrum.size());
}

void power_to_decibels(std::span<const float> power, std::span<float> level_db) noexcept {
  HWY_DYNAMIC_DISPATCH(decibels_kernel)(power.data(), level_db.data(), power.size());
}

}  // namespace twiddle
#endif
