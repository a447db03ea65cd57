#pragma once

#include <algorithm>
#include <cmath>

namespace twiddle {

struct HzSpan {
  double low = 0;
  double high = 0;

  static HzSpan around(double hz, double octaves) {
    return {hz * std::exp2(-octaves / 2), hz * std::exp2(octaves / 2)};
  }
  HzSpan times(double factor) const { return {low * factor, high * factor}; }
  bool holds(const HzSpan& other) const { return low <= other.low && other.high <= high; }
  HzSpan within(const HzSpan& other) const { return {std::max(low, other.low), std::min(high, other.high)}; }

  /// Negative outside.
  double octaves_inside(double hz) const { return std::log2(std::min(hz / low, high / hz)); }
};

}  // namespace twiddle
