#pragma once

#include <memory>
#include <vector>

#include "engine/clock_bridge.h"
#include "engine/worker.h"

namespace twiddle {

/// The demo signal for the speakers: a thread stands in for the input.
class DemoSupply final : public FrameSupply {
public:
  DemoSupply(double output_rate_hz, std::shared_ptr<OutputControls> controls)
      : bridge_(tap_, {.output_rate_hz = output_rate_hz, .margin_seconds = 0.04}, std::move(controls)),
        worker_([this] {
          tap_->write(std::span(block_).first(feed_.read(block_)));
          return std::chrono::milliseconds(5);
        }) {}

  bool supply(std::span<float> frames) noexcept override { return bridge_.supply(frames); }

private:
  DemoFeed feed_;
  std::vector<float> block_ = std::vector<float>(8192);
  std::shared_ptr<Tap> tap_ = std::make_shared<Tap>(DemoSignal::kFormat);
  ClockBridge bridge_;
  Worker worker_;
};

}  // namespace twiddle
