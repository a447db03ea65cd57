#pragma once

#include <memory>
#include <vector>

#include "dsp/resampler.h"
#include "engine/demo_feed.h"
#include "engine/playback.h"
#include "engine/worker.h"

namespace twiddle {

/// The demo signal for the speakers, made ahead on a thread of its own.
class DemoSupply final : public FrameSupply {
public:
  explicit DemoSupply(double output_rate_hz)
      : layout_(demo_layout(output_rate_hz)),
        resampler_(DemoSignal::kFormat, output_rate_hz),
        ring_(static_cast<size_t>(kAheadSeconds * output_rate_hz)),
        worker_(wakeup_, [this] {
          render_ahead();
          return kUntilWoken;
        }) {}

  SoundLayout layout() const override { return layout_; }

  bool supply(std::span<float> frames) noexcept override {
    const size_t count = ring_.read(frames);
    std::ranges::fill(frames.subspan(count), 0.0F);
    if (ring_.readable() < ring_.capacity() / 2) wakeup_->ring();
    return count > 0;
  }

private:
  static constexpr double kAheadSeconds = 1;

  void render_ahead() {
    while (ring_.try_write(rendered_)) {
      signal_.render(block_);
      rendered_ = resampler_.process(block_);
    }
  }

  const SoundLayout layout_;
  DemoSignal signal_;
  Resampler resampler_;
  std::vector<float> block_ = std::vector<float>(1024);
  std::span<const float> rendered_;
  SpscRing<float> ring_;
  const std::shared_ptr<Wakeup> wakeup_ = std::make_shared<Wakeup>();
  Worker worker_;
};

}  // namespace twiddle
