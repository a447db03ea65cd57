#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "dsp/sliding_frames.h"
#include "dsp/units.h"

namespace twiddle {

/// An oscilloscope on the first channel. It starts each trace where the sound rises through zero on its way
/// to its highest peak, so a note stands still whatever its shape.
class Scope {
public:
  static constexpr double kTraceSeconds = 0.02;

  explicit Scope(StreamFormat format)
      : length_(format.frames_in(kTraceSeconds)),
        frames_({.channels = format.channels, .length = 4 * length_, .hop = 2 * length_}) {}

  void push(std::span<const float> frames) {
    frames_.push(frames, [&] {
      const std::span<const float> sound = frames_.channel(0);
      auto start = std::max_element(sound.begin() + length_, sound.end() - length_);
      for (const auto peak = start; start != peak - length_ && *(start - 1) > 0;) --start;
      trace_.assign(start, start + length_);
    });
  }

  const std::vector<float>& trace() const { return trace_; }

private:
  size_t length_;
  SlidingFrames frames_;
  std::vector<float> trace_;
};

}  // namespace twiddle
