#pragma once

#include <atomic>
#include <memory>
#include <span>

#include "audio/system_insert.h"
#include "dsp/fade.h"

namespace twiddle::pipewire {

/// All that our node does in one cycle of the graph, apart from fetching its buffers.
class FilterCycle {
public:
  /// The graph's clock, as this cycle sees it.
  struct Clock {
    uint32_t id = 0;
    uint32_t rate_hz = 0;
    uint64_t position = 0;
  };

  /// What other threads learn of it.
  struct News {
    uint32_t rate_hz = 0;
    uint32_t dropouts = 0;
    bool is_at_rest = true;
    bool has_faded_out = false;

    bool operator==(const News&) const = default;
  };

  /// It `fades_in` when it takes over sound that already plays.
  FilterCycle(std::shared_ptr<InsertProcessor> processor, StreamFormat format, bool fades_in);

  /// Audio thread, wait-free. What `in` lacks counts as silence. Returns whether news() has changed.
  bool run(std::span<const float> in, std::span<float> out, Clock clock) noexcept;

  // Any thread, wait-free.
  void fade_out() noexcept { is_wanted_ = false; }
  News news() const noexcept { return {rate_hz_, dropouts_, is_at_rest_, has_faded_out_}; }

  InsertProcessor& processor() const { return *processor_; }

private:
  void count_dropout(Clock clock, size_t frame_count) noexcept;
  void fade(std::span<float> frames) noexcept;

  const std::shared_ptr<InsertProcessor> processor_;
  const size_t channels_;
  std::atomic<bool> is_wanted_{true};
  std::atomic<uint32_t> rate_hz_;
  std::atomic<uint32_t> dropouts_{0};
  std::atomic<bool> is_at_rest_{true};
  std::atomic<bool> has_faded_out_{false};

  // The audio thread's own.
  SmoothGain gain_;
  Clock expected_;
  size_t unbroken_frames_ = 0;
};

}  // namespace twiddle::pipewire
