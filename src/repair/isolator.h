#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "dsp/units.h"
#include "fft/real_fft.h"
#include "repair/selection.h"

namespace twiddle {

/// Too short to hear as a fade, and long enough not to click.
constexpr double kEdgeFadeSeconds = 0.005;

/// The frames from `start` up to `end`.
struct FrameSpan {
  int64_t start = 0;
  int64_t end = 0;

  int64_t frames() const { return end - start; }
};

/// The nearest frames. It starts at 0 at the earliest, and never ends before it starts.
FrameSpan frames_of(const TimeSpan& time, double rate_hz);

/// Takes a selection out of a sound, or leaves only that. The band is filtered first, with linear phase and
/// its slopes outside the box, and the span is cut from the result, with its fades inside. An edge that the
/// sound shares is not faded.
///
/// It keeps no sound between calls, so it can start anywhere.
class Isolator {
public:
  /// Some of a sound, interleaved. All else counts as silence.
  struct Excerpt {
    std::span<const double> frames;
    int64_t start = 0;
    bool ends_sound = false;
  };

  struct Part {
    std::span<const double> frames;
    bool is_exact = false;  ///< Each sample is the original's, or zero.
  };

  Isolator(StreamFormat format, const Selection& selection, SoundPart part, double fade_seconds);

  /// The frames that isolate() needs in order to go on from `frame`.
  FrameSpan needed_for(int64_t frame) const;

  /// The next frames from `frame` on, or none at the end of the sound. Valid until the next call.
  Part isolate(const Excerpt& sound, int64_t frame);

private:
  int64_t next_edge_after(int64_t frame) const;
  void filter(const Excerpt& sound, FrameSpan wanted);

  size_t channels_;
  SoundPart part_;
  FrameSpan span_;
  int64_t fade_frames_;
  int64_t reach_frames_ = 0;  ///< Of the filter, to either side.
  int64_t block_frames_ = 16384;
  std::optional<RealFft> fft_;  ///< None if all frequencies are in the selection.
  AlignedVector<Complex> response_;
  AlignedVector<Complex> bins_;
  AlignedVector<float> signal_;
  std::vector<double> result_;
};

}  // namespace twiddle
