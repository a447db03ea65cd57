#pragma once

#include <optional>

namespace twiddle {

struct TimeSpan {
  double start_seconds = 0;
  double end_seconds = 0;

  double seconds() const { return end_seconds - start_seconds; }
  bool operator==(const TimeSpan&) const = default;
};

/// A span of time, or with frequencies a box. A side with none is open.
struct Selection {
  TimeSpan time;
  std::optional<double> low_hz;
  std::optional<double> high_hz;
  bool operator==(const Selection&) const = default;
};

/// The last two add up to the first.
enum class SoundPart { kWhole, kAlone, kLeftOut };

}  // namespace twiddle
