#include "dsp/limiter.h"

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace twiddle {
namespace {

constexpr double kHoldSeconds = 0.06;
constexpr double kReleaseDbPerSecond = 30;

/// A crest this near to full scale renews the hold, since no two crests of a steady tone are sampled alike.
constexpr double kHoldingLevel = 0.97;
constexpr float kRoundedFullScale = 1.0001F;

/// However wild the overload was, the sound is back within a second.
constexpr double kLowestHeldGain = 0.03;

}  // namespace

Limiter::Limiter(StreamFormat format)
    : channels_(format.channels),
      hold_frames_(format.frames_in(kHoldSeconds)),
      release_per_frame_(db_to_amplitude(kReleaseDbPerSecond / format.rate_hz)) {}

bool Limiter::process(std::span<float> frames) noexcept {
  uint32_t over_count = 0;
  for (const float sample : frames) over_count += std::abs(sample) > 1 ? 1 : 0;
  if (over_count == 0 && is_open()) return false;

  bool overloads = false;
  for (size_t start = 0; start < frames.size(); start += channels_) {
    const std::span<float> frame = frames.subspan(start, channels_);
    float peak = 0;
    for (const float sample : frame) peak = std::max(peak, std::abs(sample));
    overloads = overloads || peak > kRoundedFullScale;
    if (++held_frames_ > hold_frames_) gain_ = std::clamp(gain_ * release_per_frame_, kLowestHeldGain, 1.0);
    if (peak * gain_ > 1) gain_ = 1.0 / peak;
    if (peak > 1 && peak * gain_ > kHoldingLevel) held_frames_ = 0;
    for (float& sample : frame) sample = static_cast<float>(sample * gain_);
  }
  return overloads;
}

}  // namespace twiddle
