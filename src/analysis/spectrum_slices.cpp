#include "analysis/spectrum_slices.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "dsp/units.h"

namespace twiddle {

namespace {

/// A cubic that never leaves the range of the two bins, so it is smooth and yet invents no peak.
float between_bins(std::span<const float> bins, size_t first, float share) {
  const float rise = bins[first + 1] - bins[first];
  const auto slope = [&](float other_rise) {
    // The harmonic mean, or 0 at a turn; with no branch, which noise would make unpredictable.
    return (rise * std::abs(other_rise) + other_rise * std::abs(rise)) /
           (std::abs(rise) + std::abs(other_rise) + std::numeric_limits<float>::min());
  };
  const float start = slope(first > 0 ? bins[first] - bins[first - 1] : rise);
  const float end = slope(first + 2 < bins.size() ? bins[first + 2] - bins[first + 1] : rise);
  return bins[first] +
         share * (start + share * (3 * rise - 2 * start - end + share * (start + end - 2 * rise)));
}

}  // namespace

SpectrumSlices::SpectrumSlices(std::span<const double> edges_hz, double bin_hz, size_t bin_count) {
  const auto last_bin = static_cast<double>(bin_count - 1);
  for (size_t i = 0; i + 1 < edges_hz.size() && edges_hz[i] / bin_hz <= last_bin; ++i) {
    const double low = std::max(edges_hz[i] / bin_hz, 0.0);
    const double high = std::clamp(edges_hz[i + 1] / bin_hz, low, last_bin + 0.5);
    const auto first = static_cast<unsigned>(std::ceil(low));
    if (const auto end = static_cast<unsigned>(std::ceil(high)); end > first) {
      slices_.push_back({first, end - first, 0});
    } else {
      const double centre = (low + high) / 2;
      const double below = std::min(std::floor(centre), last_bin - 1);
      slices_.push_back({static_cast<unsigned>(below), 0, static_cast<float>(centre - below)});
    }
  }
}

void SpectrumSlices::fit(std::span<const float> bins_db, std::span<float> slices_db) const {
  for (size_t i = 0; i < slices_.size(); ++i) {
    const auto [first, count, share_of_next] = slices_[i];
    float level_db = bins_db[first];
    if (count == 0) level_db = between_bins(bins_db, first, share_of_next);
    for (unsigned k = 1; k < count; ++k) level_db = std::max(level_db, bins_db[first + k]);
    slices_db[i] = level_db;
  }
  std::fill(slices_db.begin() + slices_.size(), slices_db.end(), static_cast<float>(kSilenceDb));
}

}  // namespace twiddle
