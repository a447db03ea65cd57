#pragma once

#include <atomic>
#include <memory>

#include "engine/feed.h"
#include "engine/tap.h"

namespace twiddle {

/// Carries a stream's sound away from the audio thread, with the time at which it came.
class StreamFeed final : public Feed {
public:
  /// Wakes `reader`, if there is one, for each kFeedBatchSeconds of sound.
  StreamFeed(SoundLayout layout, std::shared_ptr<Wakeup> reader, double seconds = 2);

  /// Audio thread, wait-free. What does not fit is dropped and counted.
  void write(std::span<const float> frames, std::optional<double> now_seconds = std::nullopt) noexcept;

  /// Audio thread, wait-free. The device has lost sound since the last write.
  void note_break() noexcept { next_.follows_break = true; }

  const SoundLayout& layout() const override { return layout_; }
  Piece read(std::span<float> room) noexcept override;

  /// How often sound was lost because the reader fell behind.
  uint64_t overruns() const { return overruns_; }

private:
  /// One call of write().
  struct Arrival {
    size_t frame_count = 0;
    Timing timing;
  };

  bool continues(const Timing& before, const Arrival& arrival) const;

  const SoundLayout layout_;
  const std::shared_ptr<Wakeup> reader_;
  Tap samples_;
  SpscRing<Arrival> arrivals_{4096};
  std::atomic<uint64_t> overruns_{0};

  // The writer's own.
  Timing next_{.follows_break = true};
  size_t untold_frames_ = 0;

  // The reader's own.
  Arrival unread_;
};

}  // namespace twiddle
