#pragma once

#include <cmath>
#include <map>

namespace twiddle {

/// The ratio of that partial to the first.
inline double partial_ratio(int number, double inharmonicity) {
  return number * std::sqrt((1 + inharmonicity * number * number) / (1 + inharmonicity));
}

/// B over the keys, as the sum of a bass and a treble line in ln B (Rigaud and others, 2013). It starts as
/// a usual piano's.
struct StiffnessModel {
  static constexpr double kBassNote = 30;
  static constexpr double kTrebleNote = 72;

  double bass_log = -9.2;  ///< At kBassNote.
  double bass_slope_per_key = -0.089;
  double treble_log = -6.973;  ///< At kTrebleNote.
  double treble_slope_per_key = 0.0926;

  double at(double note) const {
    return std::exp(bass_log + bass_slope_per_key * (note - kBassNote)) +
           std::exp(treble_log + treble_slope_per_key * (note - kTrebleNote));
  }

  bool is_stray(int note, double inharmonicity) const;
};

/// To B by note. Strays do not count, and what the keys leave open is taken from a usual piano.
StiffnessModel fit_stiffness(std::map<int, double> measured);

}  // namespace twiddle
