#pragma once

#include <map>
#include <span>
#include <vector>

#include "dsp/stft.h"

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

/// Finds the strongest sines in the newest sound. Since each is judged against the noise beside it, the
/// tuner's gate follows the room.
class PeakPicker {
public:
  explicit PeakPicker(double rate_hz) : rate_hz_(rate_hz) {}

  /// Uses up to `seconds` from the end of `sound`.
  PeakList find(std::span<const float> sound, double seconds);

private:
  Stft& stft_for(double seconds);
  void estimate_noise(double bins_per_lobe);

  double rate_hz_;
  std::map<int, Stft> stfts_;
  AlignedVector<Complex> bins_;
  std::vector<float> power_;
  std::vector<float> noise_;
  std::vector<float> sorted_;
};

}  // namespace twiddle
