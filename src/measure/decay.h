#pragma once

#include <optional>
#include <span>
#include <vector>

namespace twiddle {

/// A time is empty where the decay does not reach far enough above the noise.
struct BandDecay {
  double frequency_hz = 0;
  std::optional<double> edt_seconds;
  std::optional<double> t20_seconds;
  std::optional<double> t30_seconds;
  std::optional<double> c50_db;
};

/// In octave bands from 63 Hz to 8 kHz.
std::vector<BandDecay> decay_by_octave(std::span<const float> impulse_response, double rate_hz);

}  // namespace twiddle
