#pragma once

#include <chrono>

#include "dsp/demo_signal.h"
#include "engine/feed.h"

namespace twiddle {

inline SoundLayout demo_layout(double rate_hz = DemoSignal::kFormat.rate_hz) {
  return {rate_hz, default_speakers(DemoSignal::kFormat.channels)};
}

/// The demo signal, at the pace of the wall clock.
class DemoFeed final : public Feed {
public:
  const SoundLayout& layout() const override { return layout_; }
  Rest rest() const override { return kFeedBatchSeconds; }

  Piece read(std::span<float> room) override {
    const size_t due =
        layout_.frames_in(std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count());
    if (due - frames_read_ < layout_.frames_in(kFeedBatchSeconds / 2))
      return {};  // Or reading would never end.
    const std::span<float> frames = room.first(std::min(room.size(), due - frames_read_));
    signal_.render(frames);
    frames_read_ += frames.size();
    return {frames};
  }

private:
  SoundLayout layout_ = demo_layout();
  DemoSignal signal_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  size_t frames_read_ = 0;
};

}  // namespace twiddle
