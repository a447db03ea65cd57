#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "dsp/resampler.h"
#include "engine/feed.h"

namespace twiddle {

/// Brings an input that has come back in another format to the one that its reader began with. Channels keep
/// their numbers; a single one goes to all, and others that are missing are silent.
class FormatKeeper {
public:
  FormatKeeper(StreamFormat from, StreamFormat to)
      : from_(from), to_(to), resampler_({from.rate_hz, to.channels}, to.rate_hz) {}

  /// Valid until the next call. It may have no frames yet.
  Piece convert(const Piece& piece) {
    const size_t count = piece.frames.size() / from_.channels;
    frames_.assign(count * to_.channels, 0.0F);
    for (size_t c = 0; c < (from_.channels == 1 ? to_.channels : std::min(from_.channels, to_.channels));
         ++c) {
      for (size_t n = 0; n < count; ++n)
        frames_[n * to_.channels + c] = piece.frames[n * from_.channels + c % from_.channels];
    }
    const std::span<const float> made = resampler_.process(frames_);
    std::vector<float>(made.begin(), made.end()).swap(frames_);

    held_seconds_ += count / from_.rate_hz - frames_.size() / to_.rate_hz / to_.channels;
    untold_.dropped_frames += to_.frames_in(piece.timing.dropped_frames / from_.rate_hz);
    untold_.follows_break = untold_.follows_break || piece.timing.follows_break;
    if (frames_.empty()) return {};
    if (piece.timing.end_seconds) untold_.end_seconds = *piece.timing.end_seconds - held_seconds_;
    return {frames_, std::exchange(untold_, {})};
  }

private:
  StreamFormat from_;
  StreamFormat to_;
  Resampler resampler_;
  std::vector<float> frames_;
  double held_seconds_ = 0;  ///< In the resampler.
  Timing untold_;
};

}  // namespace twiddle
