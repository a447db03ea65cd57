#pragma once

#include <optional>
#include <span>
#include <vector>

#include "piano/partial_series.h"

namespace twiddle {

/// One string, and the sines of others that sound with it.
struct FoundString {
  PartialSeries series;
  std::vector<StrokePeak> others;
};

struct FoundStrings {
  std::optional<FoundString> struck;   ///< Among what is louder than before the blow.
  std::optional<FoundString> ringing;  ///< Among all that sounds.
};

/// `before` ends at the blow and is as long as `sound`, or else is empty.
FoundStrings find_strings(std::span<const float> sound, std::span<const float> before, double rate_hz);

/// The `wanted` partial, or the nearest good one if that is missing, buried or shared with another string.
std::optional<int> partial_to_follow(const FoundString& string, int wanted);

}  // namespace twiddle
