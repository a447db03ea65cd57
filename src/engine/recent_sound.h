#pragma once

#include <deque>
#include <mutex>
#include <span>
#include <vector>

#include "dsp/units.h"

namespace twiddle {

/// The last twelve seconds of a stream; fewer where that would pass 8 MiB. For any thread but the audio
/// thread.
class RecentSound {
public:
  struct Clip {
    StreamFormat format;
    std::vector<float> frames;

    double seconds() const { return frames.size() / format.rate_hz / format.channels; }
  };

  void restart(StreamFormat format) {
    const std::lock_guard lock(mutex_);
    format_ = format;
    samples_.clear();
  }

  void push(std::span<const float> frames) {
    constexpr double kKeptSeconds = 12;
    constexpr size_t kMostSamples = size_t{2} << 20;
    const std::lock_guard lock(mutex_);
    samples_.insert(samples_.end(), frames.begin(), frames.end());
    const size_t kept =
        std::min(format_.frames_in(kKeptSeconds), kMostSamples / format_.channels) * format_.channels;
    if (samples_.size() > kept)
      samples_.erase(samples_.begin(), samples_.end() - static_cast<ptrdiff_t>(kept));
  }

  Clip clip() const {
    const std::lock_guard lock(mutex_);
    return {format_, {samples_.begin(), samples_.end()}};
  }

private:
  mutable std::mutex mutex_;
  StreamFormat format_;
  std::deque<float> samples_;
};

}  // namespace twiddle
