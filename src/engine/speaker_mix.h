#pragma once

#include <span>
#include <vector>

#include "dsp/channels.h"

namespace twiddle {

/// Takes sound from one set of speakers to another, by their names.
class SpeakerMix {
public:
  /// Mono plays left and right. A speaker that `to` lacks goes to its neighbours, as in ITU-R BS.775, and all
  /// are lowered alike so that no sum can clip. Speakers that nothing is meant for stay silent.
  SpeakerMix(const Speakers& from, const Speakers& to);

  /// Out of `all`, only the speakers that sound from `source` is spread to, in the source's order.
  static SpeakerMix picking_those_reached(const Speakers& source, const Speakers& all);

  const Speakers& from() const { return from_; }
  const Speakers& to() const { return to_; }

  /// Wait-free. Writes as many frames to `out` as `frames` has.
  void apply(std::span<const float> frames, std::span<float> out) const noexcept;

  /// The same on top of what is there.
  void add(std::span<const float> frames, std::span<float> out) const noexcept;

private:
  struct Path {
    size_t from = 0;
    size_t to = 0;
    float gain = 1;
  };

  void route(size_t channel);
  bool send(size_t channel, const Speakers& names, float gain);
  void lower_against_clipping();

  Speakers from_;
  Speakers to_;
  std::vector<Path> paths_;
};

}  // namespace twiddle
