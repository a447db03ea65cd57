#pragma once

#include <algorithm>
#include <array>
#include <span>

namespace twiddle {

/// Notices a new attack: a hop that is clearly louder, or brighter, than any in the longest period before it.
class OnsetDetector {
public:
  /// `hop` is the newest 10 ms and the one sample before them.
  bool push(std::span<const float> hop) {
    Energy now;
    for (size_t n = 1; n < hop.size(); ++n) {
      now.plain += hop[n] * hop[n];
      now.treble += (hop[n] - hop[n - 1]) * (hop[n] - hop[n - 1]);
    }
    Energy highest{1e-12F, 1e-12F};
    for (size_t i = 1; i < before_.size(); ++i) {  // Not the very last: an attack may have begun in it.
      highest = {std::max(highest.plain, before_[i].plain), std::max(highest.treble, before_[i].treble)};
    }
    std::shift_right(before_.begin(), before_.end(), 1);
    before_[0] = now;
    return now.plain > kRise * highest.plain || now.treble > kRise * highest.treble;
  }

private:
  static constexpr float kRise = 3.5F;

  struct Energy {
    float plain = 0;
    float treble = 0;
  };
  std::array<Energy, 8> before_{};
};

}  // namespace twiddle
