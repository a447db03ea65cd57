#pragma once

#include <array>
#include <span>
#include <vector>

#include "analysis/spectrum.h"
#include "dsp/sliding_frames.h"

namespace twiddle {

enum class Averaging { kNone, kFast, kMedium, kSlow, kInfinite };

constexpr std::array<Named<Averaging>, 5> kAveragings{{
    {Averaging::kNone, "none", "None"},
    {Averaging::kFast, "fast", "Fast (⅛ s)"},
    {Averaging::kMedium, "medium", "Medium (1 s)"},
    {Averaging::kSlow, "slow", "Slow (5 s)"},
    {Averaging::kInfinite, "infinite", "Infinite"},
}};

/// A spectrum that follows the sound, and the highest that each bin has been.
class LiveSpectrum {
public:
  LiveSpectrum(StreamFormat format, SpectrumOptions options, Averaging averaging);

  /// Returns whether the spectrum changed.
  bool push(std::span<const float> frames);

  const Spectrum& current() const { return current_; }
  const Spectrum& highest() const { return highest_; }

private:
  void take_frame();

  SlidingFrames frames_;
  FramePower frame_power_;
  Spectrum current_;
  Spectrum highest_;
  std::vector<float> newest_;
  std::vector<double> average_;
  double least_weight_;
  size_t frames_to_fill_;  ///< Until then the frames still hold silence from before the start.
  size_t frame_count_ = 0;
};

}  // namespace twiddle
