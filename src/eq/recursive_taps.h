#pragma once

#include <span>
#include <vector>

#include "eq/sections.h"

namespace twiddle {

/// 174 s at 48 kHz.
constexpr size_t kMaxFilterTaps = size_t{1} << 23;

/// The impulse response of sections in series, cut where the rest could change the gain at any frequency
/// by no more than a millionth. So a treble band gets some hundred taps, and a narrow bass band seconds.
/// Throws std::runtime_error if that takes more than kMaxFilterTaps.
std::vector<float> recursive_taps(std::span<const Section> sections);

}  // namespace twiddle
