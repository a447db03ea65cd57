#pragma once

#include <span>
#include <vector>

namespace twiddle {

/// Fits the bins of a spectrum to the slices of a picture, such as pixels or rows. A slice takes the
/// highest bin in it, so no narrow peak is lost; one that holds no bin reads between its neighbours.
class SpectrumSlices {
public:
  SpectrumSlices() = default;

  /// `edges_hz` rises, and has one more entry than there are slices.
  SpectrumSlices(std::span<const double> edges_hz, double bin_hz, size_t bin_count);

  /// Slices above the last bin read as silence.
  void fit(std::span<const float> bins_db, std::span<float> slices_db) const;

private:
  struct Slice {
    unsigned first_bin;
    unsigned bin_count;
    float share_of_next;  ///< Where it holds no bin.
  };
  std::vector<Slice> slices_;
};

}  // namespace twiddle
