#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

namespace twiddle {

struct GainPoint {
  double frequency_hz = 0;
  double gain_db = 0;
  bool operator==(const GainPoint&) const = default;
};

/// A curve given by points, in rising order of frequency.
using GainPoints = std::vector<GainPoint>;

/// Straight between the points over log frequency, and level beyond the ends. No points mean 0 dB.
inline double gain_db_at(const GainPoints& points, double frequency_hz) {
  if (points.empty()) return 0;
  const auto above = std::ranges::upper_bound(points, frequency_hz, {}, &GainPoint::frequency_hz);
  if (above == points.begin()) return above->gain_db;
  const GainPoint& below = *(above - 1);
  if (above == points.end()) return below.gain_db;
  const double share =
      std::log(frequency_hz / below.frequency_hz) / std::log(above->frequency_hz / below.frequency_hz);
  return std::lerp(below.gain_db, above->gain_db, share);
}

}  // namespace twiddle
