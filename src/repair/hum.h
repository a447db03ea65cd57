#pragma once

#include <optional>
#include <span>
#include <vector>

#include "analysis/spectrum.h"
#include "dsp/resampler.h"
#include "dsp/sliding_frames.h"
#include "eq/preset.h"
#include "repair/pause_emphasis.h"

namespace twiddle {

struct Hum {
  double mains_hz = 0;
  std::vector<Band> bands;  ///< A notch for each harmonic that is there.
};

/// Tells mains hum from speech and music by its steadiness, in memory that does not grow.
class HumFinder {
public:
  static constexpr double kLeastSeconds = 1;

  /// `seconds` is about how much sound will come.
  HumFinder(StreamFormat format, double seconds);

  void push(std::span<const float> frames);

  /// After the last push().
  std::optional<Hum> finish();

private:
  void take(std::span<const float> resampled);
  void take_frame();
  double steady_db_at(double hz) const;
  double quiet_ratio(size_t bin) const { return ratio_sums_[bin] / frame_count_; }
  std::vector<int> harmonics_of(double mains_hz) const;
  double likeliest_mains_hz() const;

  Resampler resampler_;
  PauseEmphasis pauses_;
  SlidingFrames frames_;
  FramePower frame_power_;
  double bin_hz_;
  double highest_hz_;
  size_t frame_count_ = 0;

  // Of each bin's power over that of its neighbours in the same frame. Loud passages count for little in
  // both.
  std::vector<double> ratio_sums_;
  std::vector<double> ratio_db_sums_;
};

/// Narrow, but with room for a tone that wavers a little.
Band notch_against(double tone_hz);

}  // namespace twiddle
