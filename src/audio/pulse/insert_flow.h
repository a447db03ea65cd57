#pragma once

#include <memory>
#include <span>
#include <vector>

#include "audio/drift_controller.h"
#include "audio/system_insert.h"
#include "dsp/bending_resampler.h"
#include "dsp/fade.h"

namespace twiddle::pulse {

/// All that is done to the sound between our sink's monitor and the playback stream.
///
/// Sound is passed on as it comes, so the server's queue is the only buffer between the two clocks. Its slack
/// is how much later the next block could come without a dropout, and is held at a margin.
///
/// For the audio thread alone, and wait-free.
class Flow {
public:
  static constexpr size_t kPieceFrames = BendingResampler::kPieceFrames;

  /// It `fades_in` when it takes over sound that already plays.
  Flow(std::shared_ptr<InsertProcessor> processor, StreamFormat format, bool fades_in);

  /// Takes at most kPieceFrames, and returns what to play, which lasts until the next call.
  std::span<const float> pass(std::span<const float> frames) noexcept;

  /// Once for each DriftController::kPeriodSeconds: how far the slack has been over the margin.
  void steer(double excess_seconds) noexcept;

  /// While it cuts an excess away, the slack says nothing.
  bool is_cutting() const noexcept { return excess_frames_ > 0; }

  /// The queue was emptied.
  void forget_excess() noexcept { excess_frames_ = 0; }

  void fade_out() noexcept { is_wanted_ = false; }

  /// How long nothing but silence has come out.
  double silent_seconds() const noexcept { return silent_frames_ / format_.rate_hz; }

  /// Without the processor's.
  double delay_seconds() const noexcept { return delay_frames_ / format_.rate_hz; }

private:
  size_t measure_delay_frames();

  const std::shared_ptr<InsertProcessor> processor_;
  const StreamFormat format_;
  BendingResampler resampler_;
  DriftController controller_;
  SmoothGain gain_;
  std::vector<float> processed_;
  std::vector<float> resampled_;
  const size_t delay_frames_;
  bool is_wanted_ = true;
  size_t silent_frames_ = 0;
  size_t excess_frames_ = 0;  ///< To be dropped once the sound has faded out.
};

}  // namespace twiddle::pulse
