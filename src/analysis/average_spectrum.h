#pragma once

#include <span>
#include <vector>

#include "analysis/spectrum.h"
#include "dsp/sliding_frames.h"

namespace twiddle {

/// Welch's estimate: the mean power of all whole frames and all channels.
class AverageSpectrum {
public:
  AverageSpectrum(StreamFormat format, SpectrumOptions options);

  void push(std::span<const float> frames);

  /// Sound shorter than a frame gets a window of its own length and is then padded, so its levels hold.
  Spectrum result() const;

private:
  StreamFormat format_;
  SpectrumOptions options_;
  SlidingFrames frames_;
  FramePower frame_power_;
  std::vector<float> recent_sum_;  ///< Of a few frames: a float would lose the later ones of an hour.
  std::vector<double> older_sum_;
  size_t frame_count_ = 0;
};

}  // namespace twiddle
