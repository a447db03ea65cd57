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

  /// For the host's thread. True if it has played out and gives only silence, so its stream can be closed. It
  /// goes back to work only within this call, so no sound is lost in between.
  virtual bool keep_resting() noexcept { return false; }
};

/// A stream as it was really opened.
struct StreamInfo {
  std::string device_name;
  std::string device_id;
  SoundLayout format;
  double latency_seconds = 0;
  size_t typical_call_frames = 0;
  std::string tag;  ///< By which a sound server tells where the stream is now.
};

}  // namespace twiddle
