#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>

#include "analysis/peak_meter.h"
#include "dsp/channels.h"
#include "dsp/units.h"

namespace twiddle {

/// The K-weighting of loudness has a shelf at 1682 Hz. With that above half the rate, its filter is unstable.
constexpr double kLowestLoudnessRateHz = 3364;

/// A value is missing while there is too little sound to define it, and loudness also in silence and at too
/// low a rate.
struct Levels {
  double peak_dbfs = kSilenceDb;
  double true_peak_dbtp = kSilenceDb;
  double rms_dbfs = kSilenceDb;  ///< A full-scale sine reads 0 (AES17).
  double recent_rms_dbfs = kSilenceDb;
  std::optional<double> momentary_lufs;
  std::optional<double> short_term_lufs;
  std::optional<double> highest_momentary_lufs;
  std::optional<double> highest_short_term_lufs;
  std::optional<double> integrated_lufs;
  std::optional<double> range_lu;
  std::optional<double> correlation;  ///< Of the first two channels, unless they are named and no pair.
  std::optional<double> recent_correlation;
  uint64_t clipped_samples = 0;
  double seconds = 0;
};

/// Meters since the start; loudness and true peak are libebur128's, by EBU R 128.
class LevelMeter {
public:
  /// An endless run keeps its loudness in 0.1 LU classes, so that its memory does not grow.
  /// A sample counts as clipped from `full_scale`, the highest that the sound's format holds.
  LevelMeter(double rate_hz, const Speakers& speakers, bool is_endless, float full_scale = kFullScale);
  ~LevelMeter();

  void push(std::span<const float> frames);
  Levels levels() const;

private:
  struct Sums {
    double squares = 0;
    double left_squares = 0;
    double right_squares = 0;
    double products = 0;
    double samples = 0;

    void add(const Sums& more, double kept_share);
    std::optional<double> correlation() const;
  };

  void measure(std::span<const float> frames);
  void end_step();

  StreamFormat format_;
  float full_scale_;
  bool starts_with_pair_;
  struct Loudness;
  std::unique_ptr<Loudness> loudness_;
  size_t step_frames_;
  uint64_t frame_count_ = 0;
  float peak_ = 0;
  Sums total_;
  Sums recent_;
  Levels levels_;
};

}  // namespace twiddle
