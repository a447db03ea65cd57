#pragma once

#include <algorithm>
#include <span>

namespace twiddle {

/// Long enough to keep a full-scale change under -80 dB above 3 kHz, short enough to feel immediate.
constexpr double kFadeSeconds = 0.016;

/// Rises from 0 to 1 with no step in its first two derivatives, which is what the ear takes for a click.
constexpr float fade_curve(float progress) noexcept {
  return progress * progress * progress * (10 + progress * (6 * progress - 15));
}

/// A gain that glides to its target without a click. Audio thread, wait-free.
class SmoothGain {
public:
  SmoothGain(float gain, double rate_hz, double seconds = kFadeSeconds)
      : from_(gain), to_(gain), step_(static_cast<float>(1 / (seconds * rate_hz))) {}

  /// The gain for the next frame. A new target waits until the glide under way has ended.
  float next(float target) noexcept {
    if (progress_ >= 1) {
      if (target == to_) return to_;
      from_ = to_;
      to_ = target;
      progress_ = 0;
    }
    progress_ = std::min(progress_ + step_, 1.0F);
    return from_ + (to_ - from_) * fade_curve(progress_);
  }

  /// Fades interleaved frames in or out. A fade in waits for the first sound.
  void fade(std::span<float> frames, size_t channels, bool is_wanted) noexcept {
    if (is_wanted && rests_at(1)) return;
    size_t at = 0;
    if (is_wanted && rests_at(0)) {
      at = std::ranges::find_if(frames, [](float sample) { return sample != 0; }) - frames.begin();
      at -= at % channels;
    }
    for (; at < frames.size(); at += channels) {
      const float gain = next(is_wanted ? 1 : 0);
      for (float& sample : frames.subspan(at, channels)) sample *= gain;
    }
  }

  bool rests_at(float gain) const noexcept { return progress_ >= 1 && to_ == gain; }

private:
  float from_;
  float to_;
  float step_;
  float progress_ = 1;
};

}  // namespace twiddle
