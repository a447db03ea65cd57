#pragma once

#include <atomic>
#include <memory>
#include <span>
#include <vector>

#include "audio/audio_callback.h"
#include "base/wakeup.h"
#include "dsp/fade.h"
#include "engine/probe_sound.h"

namespace twiddle {

/// The part of a probe that runs on the two audio threads. Each cues the other, and all room is made before,
/// so no other thread has to be on time.
class ProbeFlow {
public:
  /// `news` is rung as it goes on.
  ProbeFlow(const Probe& probe, ProbeSound sound, const StreamInfo& input, const StreamInfo& output,
            std::shared_ptr<Wakeup> news);

  // Wait-free, each for its own stream's thread.
  void record(std::span<const float> in) noexcept;
  void play(std::span<float> out) noexcept;  ///< `out` comes silent.

  // Wait-free, for any thread.
  void note_dropout() noexcept;
  void fade_out() noexcept { is_stopped_ = true; }
  bool has_begun() const noexcept { return recorded_frames_ > 0; }
  double share_done() const noexcept;
  bool is_complete() const noexcept { return is_complete_; }

  /// The recording is full, and the signal has still not played.
  bool is_overdue() const noexcept { return recorded_frames_ == room_frames_ && !is_complete_; }

  /// After fade_out(): nothing more will be heard, so the output can close with no click.
  bool is_quiet() const noexcept { return !may_play_ || is_complete_ || has_faded_; }

  /// Once, when it is complete. The devices' names are left empty.
  ProbeRecording take_recording();

private:
  void count_fade(size_t frame_count) noexcept;

  const ProbeSound sound_;
  const StreamFormat input_;
  const StreamFormat output_;
  const size_t channel_;
  const size_t lead_frames_;
  const size_t closing_frames_;  ///< Recorded after the last of the signal has been handed over.
  const size_t expected_frames_;
  const size_t room_frames_;
  const std::shared_ptr<Wakeup> news_;

  // The input thread's own.
  std::vector<float> samples_;
  size_t settling_input_frames_;
  std::optional<size_t> end_frame_;

  // The output thread's own.
  size_t settling_output_frames_;
  size_t played_frames_ = 0;
  size_t fading_frames_;  ///< Until a fade has passed our buffer, and as much again in the server.
  SmoothGain gain_;

  std::atomic<bool> has_output_settled_{false};
  std::atomic<size_t> recorded_frames_{0};
  std::atomic<bool> may_play_{false};
  std::atomic<bool> has_played_{false};
  std::atomic<bool> is_complete_{false};
  std::atomic<bool> is_stopped_{false};
  std::atomic<bool> has_faded_{false};
  std::atomic<size_t> dropouts_{0};
};

}  // namespace twiddle
