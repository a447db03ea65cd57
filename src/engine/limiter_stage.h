#pragma once

#include <atomic>

#include "dsp/limiter.h"
#include "engine/chain.h"

namespace twiddle {

/// The last stage of live sound.
class LimiterStage final : public Stage {
public:
  explicit LimiterStage(StreamFormat format) : limiter_(format) {}

  void process(std::span<float> frames) noexcept override {
    if (limiter_.process(frames)) ++overload_count_;
    is_open_.store(limiter_.is_open(), std::memory_order_relaxed);
  }

  size_t delay_frames() const noexcept override { return 0; }

  /// The gain recovers only while sound flows, and the next sound must find it whole.
  bool is_at_rest() const noexcept override { return is_open_; }

  /// Any thread. How many calls would have passed full scale.
  uint64_t overload_count() const noexcept { return overload_count_; }

private:
  Limiter limiter_;
  std::atomic<bool> is_open_{true};
  std::atomic<uint64_t> overload_count_{0};
};

}  // namespace twiddle
