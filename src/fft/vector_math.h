#pragma once

#include <cstddef>
#include <span>

#include "fft/buffers.h"

// Element-wise work around the transforms. All of it is wait-free. The first span sets the count, the
// others must be at least as long, and an output may be one of the inputs.
namespace twiddle {

/// Power below this (-300 dB) reads as this, so that silence has a finite level.
constexpr float kPowerFloor = 1e-30F;

/// The product of spectra, which is circular convolution in time.
void multiply_spectra(std::span<const Complex> a, std::span<const Complex> b,
                      std::span<Complex> out) noexcept;

/// x[n] becomes scale·x[-n mod N].
void reverse_time(std::span<Complex> signal, float scale) noexcept;

void multiply_samples(std::span<const float> a, std::span<const float> b, std::span<float> out) noexcept;

void add_samples(std::span<const float> a, std::span<const float> b, std::span<float> out) noexcept;

void scale_samples(std::span<float> samples, float gain) noexcept;

/// sum += gain·samples
void add_scaled_samples(std::span<const float> samples, float gain, std::span<float> sum) noexcept;

/// power += scale·|spectrum|²
void add_power(std::span<const Complex> spectrum, float scale, std::span<float> power) noexcept;

/// highest = max(highest, values)
void hold_highest(std::span<const float> values, std::span<float> highest) noexcept;

/// For the transform Z of left + i·right: highest[k] = max(highest[k], |Z[k]|² + |Z[-k]|²), for k from 0 to
/// N/2. That sum is twice the power of both sides together.
void hold_highest_pair_power(std::span<const Complex> spectrum, std::span<float> highest) noexcept;

/// 10·log10(power), to within 0.0001 dB.
void power_to_decibels(std::span<const float> power, std::span<float> level_db) noexcept;

}  // namespace twiddle
