#pragma once

#include <array>
#include <memory>

#include "eq/preset.h"

namespace twiddle {

/// Left to left, left to right, right to left, right to right.
constexpr size_t kTrueStereoPaths = 4;

/// The reverberation of the built-in rooms, without the direct sound, as true-stereo responses that leave
/// a sound as loud as it was. Each is made when first asked for, and is the same every time.
class MadeRooms {
public:
  explicit MadeRooms(double rate_hz) : rate_hz_(rate_hz) {}

  double rate_hz() const { return rate_hz_; }
  std::shared_ptr<const ImpulseResponse> response(RoomSize size);

private:
  double rate_hz_;
  std::array<std::shared_ptr<const ImpulseResponse>, kRoomSizes.size()> responses_;
};

/// The gain of a response for pink noise from 100 Hz to 4 kHz, where most of music's loudness lies: the power
/// mean of all that reaches an output, whose channels are as a preset takes them.
double response_loudness_db(const ImpulseResponse& response);

}  // namespace twiddle
