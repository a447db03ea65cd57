#pragma once

#include <optional>
#include <vector>

#include "analysis/correction.h"
#include "analysis/spectrum.h"

namespace twiddle {

struct Tone {
  double frequency_hz = 0;
  double level_db = 0;
};

struct ToneSearch {
  size_t count = 1;
  double low_hz = 0;
  double high_hz = 1e9;
  Correction correction;

  /// Over the bins beside its peak, on one side at least. If any peak has that, the strongest needs none.
  double least_prominence_db = 0;
  double tilt_db_per_octave = 0;  ///< Counts for the order, and not for the levels.

  bool operator==(const ToneSearch&) const = default;
};

/// The strongest tones, strongest first. Each is found between the bins by fitting the window's own
/// transform to its peak, so neither the window nor the size changes its level.
std::vector<Tone> strongest_tones(const Spectrum& spectrum, const ToneSearch& search);

/// As shares of the tone's amplitude.
struct Distortion {
  Tone tone;
  std::optional<double> harmonics;  ///< 2 to 10, below half the rate. None if not even the second is.
  double harmonics_and_noise = 0;   ///< Those, and all else from 20 Hz to 20 kHz.
};

/// Of the strongest tone, if one stands out. The window's skirts count as noise, so use Kaiser.
std::optional<Distortion> measure_distortion(const Spectrum& spectrum);

}  // namespace twiddle
