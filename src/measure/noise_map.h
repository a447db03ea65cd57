#pragma once

#include <vector>

#include "measure/deconvolution.h"

namespace twiddle {

/// The steady noise in a deconvolution, and how long the response stays above it, by frequency.
class NoiseMap {
public:
  NoiseMap(const Deconvolution& deconvolution, double rate_hz);

  /// As PieceSpectrum::density() would read it.
  double density(HzSpan range) const { return mean_over(range, &MapBand::density); }

  /// What the noise passes for a tenth of the time: far more than its mean, if it comes in gusts.
  double gust_density(HzSpan range) const { return mean_over(range, &MapBand::gust_density); }

  double ring_seconds(double hz) const { return bands_[band_at(hz)].ring_seconds; }

  /// From 0, where the response is lost in the noise, to 1.
  double clarity(double hz) const;

private:
  struct MapBand {
    double density = 0;
    double gust_density = 0;
    double ring_seconds = 0;
    double clarity = 0;
  };

  size_t band_at(double hz) const;
  double mean_over(HzSpan range, double MapBand::*value) const;

  std::vector<MapBand> bands_;
};

}  // namespace twiddle
