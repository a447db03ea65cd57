#pragma once

#include <memory>
#include <vector>

#include "analysis/level_meter.h"
#include "analysis/spectrum.h"
#include "analysis/tones.h"

namespace twiddle {

/// The state of the analysis at one moment. Cheap to copy: the large parts are shared, and may be null.
struct Snapshot {
  SoundLayout format;  ///< Of the source, before a channel is picked.

  std::vector<double> peaks_db;
  uint64_t clip_count = 0;
  double silent_seconds = 0;
  Levels levels;
  std::vector<float> waveform;
  std::optional<Distortion> distortion;

  std::shared_ptr<const Spectrum> spectrum;
  std::shared_ptr<const Spectrum> highest;
  std::shared_ptr<const Spectrum> after_eq;
  std::shared_ptr<const Spectrum> since_start;  ///< For Leq.
};

}  // namespace twiddle
