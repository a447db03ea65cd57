#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "dsp/sliding_frames.h"
#include "fft/real_fft.h"

namespace twiddle {

/// Long enough to part the partials of a low voice from the noise between them.
constexpr double kFileNoiseFrameSeconds = 0.096;

/// A frame is the live delay.
constexpr double kLiveNoiseFrameSeconds = 0.048;

/// Half of the longest frame within `frame_seconds` that is quick to transform.
size_t noise_hop(double rate_hz, double frame_seconds);

/// The spectra in which noise is learnt and reduced: frames that overlap by half, under a sine window. Once
/// made, it is wait-free.
class NoiseFrames {
public:
  enum class Start { kAtSound, kBeforeSound };

  NoiseFrames(StreamFormat format, size_t hop, Start start);

  size_t hop() const noexcept { return frames_.shape().hop; }
  size_t bin_count() const noexcept { return hop() + 1; }

  /// Calls `on_frame()` for each frame that `interleaved` completes, with its spectra and power ready.
  template <class OnFrame>
  void push(std::span<const float> interleaved, const OnFrame& on_frame) {
    frames_.push(interleaved, [&] {
      transform();
      on_frame();
    });
  }

  std::span<const Complex> spectrum(size_t channel) const noexcept { return spectra_[channel]; }

  /// In each hertz, as the mean of the channels that sound, so that idle speakers do not thin it out.
  std::span<const float> power() const noexcept { return power_; }

  bool is_silent() const noexcept { return is_silent_; }

  /// The frame of a spectrum under the window again, to be overlapped. Valid until the next call.
  std::span<const float> sound_of(std::span<const Complex> spectrum) noexcept;

private:
  void transform() noexcept;

  SlidingFrames frames_;
  RealFft fft_;
  float density_scale_;
  AlignedVector<float> window_;
  AlignedVector<float> windowed_;
  std::vector<AlignedVector<Complex>> spectra_;
  AlignedVector<float> power_;
  bool is_silent_ = true;
};

}  // namespace twiddle
