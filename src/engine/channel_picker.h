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
  ChannelPicker(const SoundLayout& source, std::optional<size_t> channel)
      : source_(source),
        picks_(channel && *channel < source.channels),
        channel_(channel.value_or(0)),
        format_(picks_ ? SoundLayout(source.rate_hz, default_speakers(1)) : source) {}

  const SoundLayout& source() const { return source_; }

  /// A channel that is picked counts as mono, wherever it played.
  const SoundLayout& format() const { return format_; }

  /// Valid until the next call.
  std::span<const float> pick(std::span<const float> frames) {
    if (!picks_) return frames;
    picked_.resize(frames.size() / source_.channels);
    extract_channel(frames, source_.channels, channel_, picked_);
    return picked_;
  }

private:
  SoundLayout source_;
  bool picks_;
  size_t channel_;
  SoundLayout format_;
  std::vector<float> picked_;
};

}  // namespace twiddle
