#include "ui/spectrum_trace.h"

#include "analysis/bands.h"
#include "fft/vector_math.h"

namespace twiddle::ui {

std::span<float> SpectrumTrace::fit(const Spectrum& spectrum, const Axis& frequencies, size_t pixels,
                                    int smoothing_per_octave) {
  if (frequencies != frequencies_ || pixels != pixels_db_.size() || spectrum.bin_hz() != bin_hz_ ||
      spectrum.power.size() != bins_db_.size()) {
    frequencies_ = frequencies;
    bin_hz_ = spectrum.bin_hz();
    const std::vector<double> edges_hz = frequencies.edges(pixels);
    slices_ = SpectrumSlices(edges_hz, bin_hz_, spectrum.power.size());
    bins_db_.resize(spectrum.power.size());
    pixels_db_.resize(pixels);
    centres_hz_.resize(pixels);
    for (size_t i = 0; i < pixels; ++i) centres_hz_[i] = (edges_hz[i] + edges_hz[i + 1]) / 2;
  }
  if (smoothing_per_octave > 0) {
    smoothed_levels_db(spectrum, smoothing_per_octave, centres_hz_, pixels_db_);
    return pixels_db_;
  }
  power_to_decibels(spectrum.power, bins_db_);
  slices_.fit(bins_db_, pixels_db_);
  return pixels_db_;
}

}  // namespace twiddle::ui
