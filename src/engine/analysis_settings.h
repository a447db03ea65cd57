#pragma once

#include <memory>
#include <optional>

#include "analysis/live_spectrum.h"
#include "analysis/spectrogram.h"

namespace twiddle {

struct PianoAim;

struct AnalysisSettings {
  std::optional<size_t> channel;  ///< From 0. With none, or one that the source lacks, all of them.
  SpectrumOptions spectrum{.overlap_percent = 87.5};
  Averaging averaging = Averaging::kFast;
  SpectrogramMode spectrogram = SpectrogramMode::kSmooth;

  // What is left out costs nothing, and starts afresh when it is wanted again. The peak meter always runs.
  bool draws_spectrogram = true;  ///< And the oscilloscope. The history keeps time with empty columns.
  bool measures_spectrum = true;
  bool measures_after_eq = true;
  bool measures_levels = true;
  bool measures_distortion = false;
  bool measures_leq = false;

  uint64_t restart_number = 0;  ///< Changing it starts averages and held peaks afresh.
  bool tracks_pitch = false;
  std::shared_ptr<const PianoAim> piano;  ///< The key to follow, if any.
  double clock_ppm = 0;

  bool operator==(const AnalysisSettings&) const = default;
};

}  // namespace twiddle
