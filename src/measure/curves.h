#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "dsp/gain_points.h"
#include "measure/fit.h"

namespace twiddle {

/// Throws std::runtime_error, naming it, if it has too few points or spans too little to stand for a
/// response.
void require_usable_curve(const GainPoints& curve, std::string_view name);

/// Throws std::runtime_error, naming it, unless it reaches to within a third of an octave of both ends. An
/// empty end asks only for the midrange.
void require_coverage(const GainPoints& curve, std::string_view name, std::optional<double> low_hz,
                      std::optional<double> high_hz);

/// Curves from different sources have any offset. Moves those whose level a change of seat cannot explain.
std::vector<GainPoints> at_one_level(std::span<const GainPoints> curves);

/// 48 to the octave, over the frequencies that all of them cover.
GainPoints power_mean(std::span<const GainPoints> curves);

/// With the detail that a fit of that kind minds: in a room, fine in the bass and broad in the treble.
GainPoints smoothed_for(FitKind kind, const GainPoints& curve);

/// A target for rooms: a shelf in the bass, and a tilt above it.
struct HouseCurve {
  double bass_db = 3;
  double tilt_db_per_octave = -0.7;

  GainPoints points() const;
  bool operator==(const HouseCurve&) const = default;
};

/// The RMS distance from the target within that range, with each octave weighing the same, after
/// smoothed_for() and with the mean difference taken out.
double stray_db(FitKind kind, const GainPoints& curve, const GainPoints& target, double low_hz,
                double high_hz);

}  // namespace twiddle
