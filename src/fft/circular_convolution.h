#pragma once

#include <span>
#include <vector>

namespace twiddle {

/// y[n] = Σ a[m]·b[(n-m) mod N], as the inverse DFT of the product of the two spectra.
/// Throws std::invalid_argument unless both have the same length, of at least 1.
std::vector<float> circular_convolution(std::span<const float> a, std::span<const float> b);

/// The ordinary convolution: a circular one, padded with zeros until nothing wraps around.
std::vector<float> linear_convolution(std::span<const float> a, std::span<const float> b);

}  // namespace twiddle
