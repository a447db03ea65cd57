#pragma once

#include <vector>

namespace twiddle {

/// A sine that stands out of the noise around it.
struct Peak {
  double frequency_hz = 0;
  double amplitude = 0;
  double clearance = 0;  ///< Its power over the mean power of that noise.
  double weight = 0;     ///< Its say in the choice of the note.
};

struct PeakList {
  std::vector<Peak> peaks;  ///< By frequency.
  double window_seconds = 0;
  double total_power = 0;  ///< Peaks and noise, as a sum of squared amplitudes.
};

}  // namespace twiddle
