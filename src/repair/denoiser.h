#pragma once

#include <span>
#include <vector>

#include "repair/noise_frames.h"
#include "repair/noise_tracker.h"

namespace twiddle {

/// Turns each bin down by how little it stands over the noise, with one gain for all channels: Wiener's gain
/// on a decision-directed signal-to-noise ratio. For a file that ratio is also followed backward, which
/// keeps attacks whole. Once made, it is wait-free, and a change fades in over half a frame.
class Denoiser {
public:
  enum class Use { kLive, kFile };

  static size_t hop_for(double rate_hz, Use use);

  Denoiser(StreamFormat format, Use use);

  /// From noise_in_bins(), and kept alive by the caller. With none, the noise is tracked.
  void set_noise(std::span<const float> bins) noexcept { given_noise_ = bins; }

  void set_reduction(double reduce_db, bool gives_removed) noexcept;

  /// Takes any number of interleaved frames, and works in place.
  void process(std::span<float> frames) noexcept;

  size_t hop() const noexcept { return frames_.hop(); }
  size_t delay_frames() const noexcept { return (held_.size() + 1) * hop(); }

private:
  /// A frame that waits for those after it. Ratios are of power, to the noise's.
  struct HeldFrame {
    std::vector<AlignedVector<Complex>> spectra;
    AlignedVector<float> heard_ratio;
    AlignedVector<float> backward_ratio;
  };

  void hold_frame() noexcept;
  void look_back() noexcept;
  void choose_gains(const HeldFrame& frame) noexcept;
  void release(HeldFrame& frame) noexcept;

  size_t channels_;
  float memory_;
  NoiseFrames frames_;
  NoiseTracker tracker_;
  std::span<const float> given_noise_;
  float least_gain_ = 1;
  bool gives_removed_ = false;

  std::vector<HeldFrame> held_;  ///< A ring.
  size_t frame_count_ = 0;
  AlignedVector<float> forward_clean_ratio_;
  AlignedVector<float> backward_clean_ratio_;
  AlignedVector<float> gains_;
  std::vector<AlignedVector<float>> overlaps_;
  std::vector<float> ready_;  ///< One hop of interleaved output.
  size_t frames_into_hop_ = 0;
};

}  // namespace twiddle
