#pragma once

#include <memory>
#include <string>
#include <vector>

#include "eq/made_rooms.h"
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
  bool keeps_phase = false;  ///< It is added to a related signal, so its phase shapes the sum's gain.

  bool is_empty() const { return sections.empty() && curves.empty(); }
  bool operator==(const ToneChain&) const = default;
};

/// A signal and the filters that it has met since it was last mixed, whose order does not matter.
struct Lane {
  size_t source = 0;  ///< One of the inputs, or counted on from them, one of the mixes.
  double factor = 1;  ///< 0 for silence.
  double gain_db = 0;
  RoomChain room;
  ToneChain tone;

  double amplitude() const { return factor == 0 ? 0 : factor * db_to_amplitude(gain_db); }
  bool operator==(const Lane&) const = default;
};

/// A sum of lanes, which come from the inputs and from earlier mixes.
using Mix = std::vector<Lane>;

/// All that a preset does to one stream. What the terms of a sum have in common is moved behind it, so a band
/// on all channels ends up in the outputs' lanes wherever it stands.
struct SignalFlow {
  std::vector<Mix> mixes;
  std::vector<Lane> outputs;
  std::vector<std::string> warnings;
};

/// The preset has no directives left. GraphicEQ curves go to the room.
SignalFlow signal_flow(const Preset& preset, const Speakers& speakers, MadeRooms& rooms);

}  // namespace twiddle
