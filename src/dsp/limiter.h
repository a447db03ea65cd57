#pragma once

#include <span>

#include "dsp/units.h"

namespace twiddle {

/// Keeps sound within full scale, and leaves sound that is within it bit for bit as it is.
///
/// It adds no delay, so it cannot look ahead: the first crest of an overload is flattened. The gain then
/// holds for longer than a cycle of the lowest note, so that the rest is only softer, not distorted. All
/// channels share it, so that the image holds.
class Limiter {
public:
  explicit Limiter(StreamFormat format);

  /// Audio thread, wait-free. Takes any number of interleaved frames. Returns whether any was past full scale
  /// by more than rounding.
  bool process(std::span<float> frames) noexcept;

  bool is_open() const noexcept { return gain_ == 1; }

private:
  size_t channels_;
  size_t hold_frames_;
  double release_per_frame_;
  double gain_ = 1;
  size_t held_frames_ = 0;
};

}  // namespace twiddle
