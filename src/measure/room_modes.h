#pragma once

#include <cmath>
#include <vector>

#include "dsp/gain_points.h"
#include "dsp/median.h"

namespace twiddle {

/// Whether a curve ripples through the bass, as in a room. That of headphones is smooth there, but for a
/// notch or two.
inline bool has_room_modes(const GainPoints& levels) {
  constexpr double kLowestHz = 60;
  constexpr int kSemitones = 36;
  constexpr double kLeastRippleDb = 1.5;  // Real headphones stay under 1, and real rooms over 2.
  const auto level_db = [&](int semitone) {
    return gain_db_at(levels, kLowestHz * std::exp2(semitone / 12.0));
  };
  std::vector<double> ripples_db(kSemitones);
  for (int i = 0; i < kSemitones; ++i)
    ripples_db[i] = std::abs(level_db(i) - (level_db(i - 4) + level_db(i + 4)) / 2);
  return median_of(ripples_db) > kLeastRippleDb;
}

}  // namespace twiddle
