#pragma once

#include <optional>
#include <vector>

#include "dsp/gain_points.h"
#include "measure/swept_response.h"

namespace twiddle {

/// The second to fifth harmonics, each from its own response ahead of the main one.
class Harmonics {
public:
  /// The response must outlive it.
  explicit Harmonics(const SweptResponse& response);

  /// As a gain from the test signal, for a fundamental in that band. 0 where it is lost in the noise or lies
  /// above what was recorded.
  double power(int order, double hz, double octaves) const;

  /// Empty where no harmonic can be told from the noise.
  std::optional<double> thd_percent(double hz, double octaves, const GainPoints& microphone) const;

private:
  struct Order {
    PieceSpectrum spectrum;
    NoiseGuard guard;
  };

  const SweptResponse& response_;
  std::vector<Order> orders_;
};

}  // namespace twiddle
