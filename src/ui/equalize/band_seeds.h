#pragma once

#include <optional>
#include <span>
#include <vector>

#include "analysis/spectrum.h"
#include "ui/plot.h"

namespace twiddle::ui {

/// A place from which a new band can be pulled.
struct BandSeed {
  ImVec2 place;
  double frequency_hz = 0;
  float trace_y = 0;             ///< Where the spectrum is now, under a mark that holds still.
  std::optional<double> peak_q;  ///< Of a peak of the spectrum, whose band keeps its frequency.
};

/// Offers the curve under the pointer, and the spectrum's peaks.
class BandSeeds {
public:
  /// Both traces have a value on the plot's own scale for each pixel across, or are empty.
  void update(const Plot& plot, std::span<const float> curve_db, std::span<const float> backdrop,
              const Spectrum* spectrum);
  const std::optional<BandSeed>& at_pointer() const { return at_pointer_; }

  /// Offers nothing until the next update.
  void withdraw();
  void draw(const Plot& plot) const;

private:
  void find_peaks(const Plot& plot, std::span<const float> backdrop, const Spectrum& spectrum);

  std::vector<BandSeed> peaks_;
  double found_at_seconds_ = 0;
  std::optional<BandSeed> at_pointer_;
};

}  // namespace twiddle::ui
