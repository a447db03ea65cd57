#pragma once

#include <array>

#include "analysis/spectrum.h"
#include "dsp/gain_points.h"

namespace twiddle {

enum class Weighting { kZ, kA, kC };

constexpr std::array<Named<Weighting>, 3> kWeightings{{
    {Weighting::kZ, "Z", "Z (none)"},
    {Weighting::kA, "A", "A"},
    {Weighting::kC, "C", "C"},
}};

/// What is added to a measured level before it is shown.
struct Correction {
  Weighting weighting = Weighting::kZ;
  GainPoints microphone;  ///< Its own response, which is taken out.
  double offset_db = 0;   ///< From dBFS to dB SPL.

  double gain_db_at(double frequency_hz) const;

  /// The power gain at each of a spectrum's bins.
  std::vector<float> power_gains(const Spectrum& shape) const;
  Spectrum applied_to(Spectrum spectrum) const;
  bool operator==(const Correction&) const = default;
};

}  // namespace twiddle
