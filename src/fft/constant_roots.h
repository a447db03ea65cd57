#pragma once

#include <array>
#include <cstddef>
#include <numbers>

namespace twiddle {

struct ConstantRoot {
  float cos;
  float sin;
};

/// Cosine and sine of 2πk/N, worked out by the compiler (std::cos is not constexpr in C++20).
template <size_t N>
constexpr std::array<ConstantRoot, N> kConstantRoots = [] {
  std::array<ConstantRoot, N> roots{};
  for (size_t k = 0; k < N; ++k) {
    const double angle = 2 * std::numbers::pi * static_cast<double>(k) / N;
    std::array<double, 4> by_power_of_i{};  // The series of exp(i·angle).
    double term = 1;
    for (size_t n = 0; n < 48; ++n) {
      by_power_of_i[n % 4] += term;
      term *= angle / static_cast<double>(n + 1);
    }
    roots[k] = {static_cast<float>(by_power_of_i[0] - by_power_of_i[2]),
                static_cast<float>(by_power_of_i[1] - by_power_of_i[3])};
  }
  return roots;
}();

}  // namespace twiddle
