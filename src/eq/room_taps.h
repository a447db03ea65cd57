#pragma once

#include <span>
#include <vector>

#include "eq/signal_flow.h"

namespace twiddle {

/// One channel's FIR filter.
struct ChannelTaps {
  std::vector<float> taps{1.0F};
  size_t lead_frames = 0;  ///< Taps before time zero: a delay that the preset did not ask for.
  double error_db = 0;     ///< Where the filter had to be fitted, its worst miss.
};

/// One filter after the other. Throws std::runtime_error past kMaxFilterTaps.
std::vector<float> taps_in_series(std::span<const float> first, std::span<const float> second);

/// Impulse responses, GraphicEQ curves and delay as one filter. Throws std::runtime_error past
/// kMaxFilterTaps.
ChannelTaps room_taps(const RoomChain& chain, double rate_hz);

void scale_taps(std::span<float> taps, double gain);

}  // namespace twiddle
