#pragma once

#include <memory>

#include "audio/device_backend.h"
#include "engine/stream_feed.h"

namespace twiddle {

/// The input stream's callback. It hands the sound, untouched, to its readers.
class Capture final : public AudioCallback {
public:
  /// Either reader may be null. `clock` must outlive it.
  Capture(const DeviceBackend& clock, std::shared_ptr<StreamFeed> feed,
          std::shared_ptr<Tap> to_output = nullptr)
      : clock_(clock), feed_(std::move(feed)), to_output_(std::move(to_output)) {}

  void process(std::span<const float> in, std::span<float> /*out*/) noexcept override {
    if (to_output_) to_output_->write(in);
    if (feed_) feed_->write(in, clock_.now_seconds());
  }

  void note_dropout() noexcept override {
    if (feed_) feed_->note_break();
  }

private:
  const DeviceBackend& clock_;
  const std::shared_ptr<StreamFeed> feed_;
  const std::shared_ptr<Tap> to_output_;
};

}  // namespace twiddle
