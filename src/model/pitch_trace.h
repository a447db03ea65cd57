#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "tuner/tuning.h"
#include "tuner/vibrato.h"

namespace twiddle {

/// The last minute of readings, and the notes that they make up.
class PitchTrace {
public:
  static constexpr double kKeptSeconds = 60;

  struct Point {
    double time_seconds = 0;
    double frequency_hz = 0;  ///< 0 if there was no reading.
    double centre_hz = 0;     ///< The same, without its vibrato.
    double vibrato_rate_hz = 0;
    double vibrato_width_cents = 0;
  };

  struct Note {
    double start_seconds = 0;
    double end_seconds = 0;
    Target target;
    Point typical;  ///< Its centre and vibrato are medians, so that a scoop does not count.
  };

  /// Time that runs backward means a new source.
  void add(double time_seconds, std::optional<double> frequency_hz, const std::optional<Vibrato>& vibrato);

  const std::deque<Point>& points() const { return points_; }
  double newest_seconds() const { return points_.empty() ? 0 : points_.back().time_seconds; }

  /// Those that overlap that time, whole, and each at the nearest pitch of the scale. Passing tones are left
  /// out.
  std::vector<Note> notes_between(double start_seconds, double end_seconds, const Tuning& tuning) const;

private:
  std::deque<Point> points_;
};

}  // namespace twiddle
