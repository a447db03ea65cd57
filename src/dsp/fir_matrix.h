#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

namespace twiddle {

/// An FIR filter from each input channel to each output channel. Empty taps mean no path.
struct FirMatrix {
  explicit FirMatrix(size_t channel_count) : channels(channel_count), paths(channel_count * channel_count) {}

  std::vector<float>& at(size_t output, size_t input) { return paths[output * channels + input]; }
  const std::vector<float>& at(size_t output, size_t input) const { return paths[output * channels + input]; }

  /// In taps.
  size_t longest_path() const {
    size_t longest = 0;
    for (const std::vector<float>& taps : paths) longest = std::max(longest, taps.size());
    return longest;
  }

  bool operator==(const FirMatrix&) const = default;

  size_t channels;
  std::vector<std::vector<float>> paths;
};

}  // namespace twiddle
