#pragma once

#include <vector>

#include "analysis/spectrum.h"
#include "analysis/spectrum_slices.h"
#include "plot/axis.h"

namespace twiddle::ui {

/// Fits spectra to the pixels of a plot, and keeps the fit for as long as the axis stays.
class SpectrumTrace {
public:
  /// The level for each pixel across; with a smoothing of 0, its highest bin. Valid until the next call.
  std::span<float> fit(const Spectrum& spectrum, const Axis& frequencies, size_t pixels,
                       int smoothing_per_octave);

  /// The frequency in the middle of each pixel of the last fit.
  std::span<const double> centres_hz() const { return centres_hz_; }

private:
  Axis frequencies_;
  double bin_hz_ = 0;
  SpectrumSlices slices_;
  std::vector<double> centres_hz_;
  std::vector<float> bins_db_;
  std::vector<float> pixels_db_;
};

}  // namespace twiddle::ui
