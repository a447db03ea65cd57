#pragma once

#include <optional>
#include <span>
#include <vector>

#include "dsp/channels.h"
#include "dsp/units.h"

namespace twiddle {

/// Narrows a stream to one channel, or passes all of them if none is chosen or the stream lacks it.
class ChannelPicker {
public:
  ChannelPicker(StreamFormat source, std::optional<size_t> channel)
      : source_(source), picks_(channel && *channel < source.channels), channel_(channel.value_or(0)) {}

  StreamFormat format() const { return {source_.rate_hz, picks_ ? 1 : source_.channels}; }

  /// Valid until the next call.
  std::span<const float> pick(std::span<const float> frames) {
    if (!picks_) return frames;
    picked_.resize(frames.size() / source_.channels);
    extract_channel(frames, source_.channels, channel_, picked_);
    return picked_;
  }

private:
  StreamFormat source_;
  bool picks_;
  size_t channel_;
  std::vector<float> picked_;
};

}  // namespace twiddle
