#pragma once

#include <optional>
#include <span>
#include <vector>

#include "measure/distortion.h"

namespace twiddle {

// The traces that faults leave in a recording of the sweep. `usual` is from usual_power().

constexpr double kJudgedOctaves = 1.0 / 6;

struct JudgedBand {
  double hz = 0;
  BandReading reading;
};

std::vector<JudgedBand> judged_bands(const SweptResponse& response);

/// The level that the loudest two octaves reach, which one resonance does not move.
double usual_power(std::span<const JudgedBand> bands);

bool reaches_full_scale(std::span<const float> sweep, float full_scale);

/// Where odd harmonics are strongest, if they are as strong as clipping makes them.
std::optional<double> overdriven_hz(const SweptResponse& response, const Harmonics& harmonics,
                                    std::span<const JudgedBand> bands);

/// Digital silence that sound breaks off for, or sets in after, with a step.
bool has_hole(std::span<const float> sweep, double rate_hz);

/// A break in the sweep spreads its frequency both ways in time, and so sends sound just ahead of the direct
/// one, in one band only. An abrupt break sends what 2.5 Hz of the response hold.
bool has_forerunner(const SweptResponse& response, std::span<const JudgedBand> bands, double usual);

bool is_played(const JudgedBand& band, double usual);

/// After a long pause, the rest of the sweep passes for an echo with no sound before it.
bool has_late_part(const SweptResponse& response, std::span<const JudgedBand> bands, double usual);

}  // namespace twiddle
