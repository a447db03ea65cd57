#pragma once

#include <memory>
#include <vector>

#include "analysis/spectrum.h"

namespace twiddle {

/// The state of the analysis at one moment. Cheap to copy: the large parts are shared, and may be null.
struct Snapshot {
  StreamFormat format;  ///< Of the source, before a channel is picked.
  double heard_seconds = 0;
  uint64_t overruns = 0;

  std::vector<double> peaks_db;
  uint64_t clip_count = 0;
  double silent_seconds = 0;

  std::shared_ptr<const Spectrum> spectrum;
  std::shared_ptr<const Spectrum> highest;
  std::shared_ptr<const Spectrum> after_eq;
};

}  // namespace twiddle
