#pragma once

#include <optional>
#include <span>

#include "base/wakeup.h"
#include "dsp/channels.h"

namespace twiddle {

/// Live sound is handed on in batches this long: sooner would cost wake-ups, and later would show.
constexpr double kFeedBatchSeconds = 0.01;

/// How a run of frames joins the one before it.
struct Timing {
  std::optional<double>
      end_seconds;             ///< When its last frame came. None for sound that waits, as a file does.
  size_t dropped_frames = 0;   ///< Just before it, because the reader fell behind.
  bool follows_break = false;  ///< The stream is new, or its device has lost sound.
};

/// Frames with no gap among them.
struct Piece {
  std::span<float> frames;
  Timing timing;
};

/// Live sound for one reader.
class Feed {
public:
  virtual ~Feed() = default;
  virtual const SoundLayout& layout() const = 0;

  /// Takes what has arrived into `room`, and never waits. No frames means that nothing has.
  virtual Piece read(std::span<float> room) = 0;

  /// How long the reader may sleep.
  virtual Rest rest() const { return kUntilWoken; }
};

}  // namespace twiddle
