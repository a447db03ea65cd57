#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "dsp/units.h"

namespace twiddle {

/// The smallest size that counts as full scale: the highest value of a 16-bit file.
constexpr float kFullScale = 32767.0F / 32768;

/// Peaks that rise at once and fall slowly enough to be read, as in IEC 60268-18.
class PeakMeter {
public:
  explicit PeakMeter(StreamFormat format) : format_(format), peaks_db_(format.channels, kSilenceDb) {}

  void push(std::span<const float> frames) {
    const double seconds = frames.size() / format_.rate_hz / format_.channels;
    fall(seconds);
    silent_seconds_ += seconds;
    for (size_t c = 0; c < format_.channels; ++c) {
      float peak = 0;
      for (size_t i = c; i < frames.size(); i += format_.channels) peak = std::max(peak, std::abs(frames[i]));
      peaks_db_[c] = std::max(peaks_db_[c], amplitude_to_db(peak));
      if (peak >= kFullScale) ++clip_count_;
      if (peak > 1e-6F) silent_seconds_ = 0;
    }
  }

  /// Lets time pass with no sound.
  void fall(double seconds) {
    constexpr double kFallDbPerSecond = 20 / 1.7;
    for (double& peak_db : peaks_db_)
      peak_db = peak_db < -90 ? kSilenceDb : peak_db - kFallDbPerSecond * seconds;
  }

  const std::vector<double>& peaks_db() const { return peaks_db_; }

  /// Grows whenever the sound reaches full scale.
  uint64_t clip_count() const { return clip_count_; }

  /// For how long there has been less than any live microphone gives.
  double silent_seconds() const { return silent_seconds_; }

private:
  StreamFormat format_;
  std::vector<double> peaks_db_;
  uint64_t clip_count_ = 0;
  double silent_seconds_ = 0;
};

}  // namespace twiddle
