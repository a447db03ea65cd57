#pragma once

#include <memory>
#include <vector>

#include "eq/preset.h"
#include "eq/sections.h"

namespace twiddle {

/// The part of a channel's filter that is slow to design and that no band changes.
struct RoomChain {
  struct Response {
    std::shared_ptr<const ImpulseResponse> file;
    size_t channel = 0;
    bool operator==(const Response&) const = default;
  };
  std::vector<Response> responses;
  std::vector<GainPoints> curves;
  size_t delay_frames = 0;

  /// The length of the responses and the delay together.
  size_t tail_frames(double rate_hz) const;
  bool operator==(const RoomChain&) const = default;
};

/// The part that follows a drag.
struct ToneChain {
  std::vector<Section> sections;
  std::vector<GainPoints> curves;
  bool operator==(const ToneChain&) const = default;
};

/// All that a preset does to one channel at one rate.
struct ChannelChain {
  double gain_db = 0;
  RoomChain room;
  ToneChain tone;
};

/// GraphicEQ curves go to the room.
std::vector<ChannelChain> channel_chains(const Preset& preset, const Speakers& speakers, double rate_hz);

}  // namespace twiddle
