#pragma once

#include <span>
#include <string>

#include "dsp/channels.h"

namespace twiddle {

/// What runs on the audio thread. It never allocates, frees, locks, logs or throws.
class AudioCallback {
public:
  virtual ~AudioCallback() = default;

  /// Takes any number of interleaved frames. An input stream has no `out`, an output stream no `in`.
  virtual void process(std::span<const float> in, std::span<float> out) noexcept = 0;

  /// The device has lost sound since the last call.
  virtual void note_dropout() noexcept {}
};

/// A stream as it was really opened.
struct StreamInfo {
  std::string device_name;
  std::string device_id;
  SoundLayout format;
  double latency_seconds = 0;
  size_t typical_call_frames = 0;
};

}  // namespace twiddle
