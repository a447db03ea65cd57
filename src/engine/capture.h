#pragma once

#include <memory>
#include <vector>

#include "audio/audio_callback.h"
#include "engine/feed.h"

namespace twiddle {

/// The input stream's callback. It hands the sound, untouched, to each of its readers.
class Capture final : public AudioCallback {
public:
  explicit Capture(std::vector<std::shared_ptr<Tap>> taps) : taps_(std::move(taps)) {}

  void process(std::span<const float> in, std::span<float> /*out*/) noexcept override {
    for (const std::shared_ptr<Tap>& tap : taps_) tap->write(in);
  }

private:
  std::vector<std::shared_ptr<Tap>> taps_;
};

}  // namespace twiddle
