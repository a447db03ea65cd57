#pragma once

#include <span>
#include <vector>

#include "dsp/sliding_frames.h"
#include "dsp/stft.h"
#include "dsp/units.h"

namespace twiddle {

/// Turns each band down by as much, in dB, as twice its rise over its own quietest. What comes and goes then
/// vanishes, while a steady tone stays, in phase, in the gaps. For analysis: it is not meant to be heard.
class PauseEmphasis {
public:
  static constexpr size_t kFrameLength = 1024;

  explicit PauseEmphasis(StreamFormat format);

  /// Valid until the next call.
  std::span<const float> process(std::span<const float> frames);

private:
  void take_frame();

  SlidingFrames frames_;
  Stft stft_;
  std::vector<Resynthesis> resyntheses_;
  std::vector<AlignedVector<Complex>> bins_;
  float floor_rise_;  ///< For each frame.
  std::vector<float> power_;
  std::vector<float> floor_;
  std::vector<float> output_;
};

}  // namespace twiddle
