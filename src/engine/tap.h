#pragma once

#include <span>

#include "dsp/spsc_ring.h"
#include "dsp/units.h"

namespace twiddle {

/// Carries whole frames from one thread to another. Wait-free.
class Tap {
public:
  explicit Tap(StreamFormat format, double seconds = 2)
      : format_(format), ring_(format.frames_in(seconds) * format.channels) {}

  StreamFormat format() const { return format_; }

  /// Writer. All or nothing.
  bool write(std::span<const float> frames) noexcept { return ring_.try_write(frames); }

  /// Reader. Returns the count of samples.
  size_t read(std::span<float> frames) noexcept {
    return ring_.read(frames.first(frames.size() / format_.channels * format_.channels));
  }
  size_t waiting_frames() const noexcept { return ring_.readable() / format_.channels; }
  void skip_frames(size_t count) noexcept { ring_.skip(count * format_.channels); }

private:
  StreamFormat format_;
  SpscRing<float> ring_;
};

}  // namespace twiddle
