#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "audio/drift_controller.h"
#include "dsp/bending_resampler.h"
#include "engine/playback.h"

namespace twiddle {

/// Carries live sound from the input's clock and rate to the output's, with a delay that stays put.
class ClockBridge final : public FrameSupply {
public:
  struct Options {
    double output_rate_hz = 48000;
    double margin_seconds = 0.004;  ///< How late the input may come without a dropout.
    std::optional<size_t> channel;  ///< With none, the first two.
  };

  ClockBridge(std::shared_ptr<Tap> input, Options options, std::shared_ptr<OutputControls> controls);

  /// Whatever the input calls its channels, one plays in the middle and two play left and right.
  SoundLayout layout() const override { return {options_.output_rate_hz, default_speakers(channels_)}; }
  bool supply(std::span<float> frames) noexcept override;

private:
  /// Returns how many frames it made before the input ran out.
  size_t convert(std::span<float> frames) noexcept;
  void end_period() noexcept;
  void drop_excess() noexcept;

  const std::shared_ptr<Tap> input_;
  const Options options_;
  const std::shared_ptr<OutputControls> controls_;
  const size_t channels_;
  const size_t first_channel_;
  const double ratio_;  ///< Input frames to an output frame.
  const size_t margin_frames_;
  BendingResampler converter_;
  std::vector<float> read_;
  DriftController controller_;
  SmoothGain gate_;

  bool has_settled_ = false;  ///< It is silent until it has seen how the two sides come.
  bool is_refilling_ = true;
  size_t excess_frames_ = 0;  ///< To be dropped once the sound has faded out.
  size_t period_frames_ = 0;
  size_t least_waiting_ = SIZE_MAX;
  double waiting_sum_ = 0;
};

}  // namespace twiddle
