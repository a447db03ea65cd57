#pragma once

#include <memory>
#include <mutex>

#include "engine/chain.h"
#include "repair/noise_profile.h"

namespace twiddle {

class LiveDenoiseStage;

/// Keeps the playing noise reduction at the latest settings. For any thread but the audio thread.
class LiveDenoiser {
public:
  /// Returns whether they are new.
  bool set(const DenoiseSettings& settings);

  /// A stage for a new stream, which follows the settings until the next is made. While it is off, it has no
  /// delay and leaves the sound as it is.
  std::shared_ptr<Stage> attach(StreamFormat format);

private:
  std::mutex mutex_;
  DenoiseSettings settings_;
  std::weak_ptr<LiveDenoiseStage> stage_;
};

}  // namespace twiddle
