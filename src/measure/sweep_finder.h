#pragma once

#include <optional>
#include <span>

namespace twiddle {

/// The index, to within some 30 ms, at which the clearest test signal in a recording starts. It is negative
/// if the recording began late. It goes by the sweep alone, and needs about two octaves of it.
std::optional<double> find_sweep(std::span<const float> recording, double rate_hz);

}  // namespace twiddle
