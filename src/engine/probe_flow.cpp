#include "engine/probe_flow.h"

namespace twiddle {
namespace {

/// Streams stumble as they start, and a device that has slept swallows its first sound.
constexpr double kProbeSettleSeconds = 0.4;

/// Beyond the buffers that we know of. Bluetooth takes this long.
constexpr double kLongestTransitSeconds = 0.5;

/// Room in the recording for an output that loses time in dropouts.
constexpr double kSpareRecordingSeconds = 3;

constexpr double kProgressPeriodSeconds = 0.1;

/// Returns what is left.
size_t count_down(size_t& frames_left, size_t frame_count) noexcept {
  return frames_left -= std::min(frames_left, frame_count);
}

}  // namespace

ProbeFlow::ProbeFlow(const Probe& probe, ProbeSound sound, const StreamInfo& input, const StreamInfo& output,
                     std::shared_ptr<Wakeup> news)
    : sound_(std::move(sound)),
      input_(input.format),
      output_(output.format),
      channel_(probe.input_channel),
      lead_frames_(input_.frames_in(std::max(0.0, probe.lead_seconds))),
      closing_frames_(input_.frames_in(output.latency_seconds + kLongestTransitSeconds +
                                       input.latency_seconds + std::max(0.0, probe.tail_seconds))),
      expected_frames_(lead_frames_ + input_.frames_in(sound_.due_frames / output_.rate_hz) +
                       closing_frames_),
      room_frames_(expected_frames_ + input_.frames_in(kSpareRecordingSeconds)),
      news_(std::move(news)),
      samples_(room_frames_),
      settling_input_frames_(input_.frames_in(kProbeSettleSeconds)),
      settling_output_frames_(output_.frames_in(kProbeSettleSeconds)),
      fading_frames_(output_.frames_in(2 * (kFadeSeconds + output.latency_seconds))),
      gain_(1, output_.rate_hz) {}

void ProbeFlow::record(std::span<const float> in) noexcept {
  const size_t frame_count = in.size() / input_.channels;
  if (count_down(settling_input_frames_, frame_count) > 0 || !has_output_settled_) return;
  if (is_complete_ || is_stopped_) return;
  const size_t before = recorded_frames_;
  if (!end_frame_ && has_played_) end_frame_ = before + frame_count + closing_frames_;
  const size_t count =
      std::min(frame_count, std::min(end_frame_.value_or(room_frames_), room_frames_) - before);
  extract_channel(in.first(count * input_.channels), input_.channels, channel_,
                  std::span(samples_).subspan(before, count));
  const size_t after = before + count;
  const bool is_last = after == end_frame_;
  // In this order, so that a full recording never seems overdue.
  if (is_last) is_complete_ = true;
  recorded_frames_ = after;
  if (after >= lead_frames_) may_play_ = true;
  const size_t period = input_.frames_in(kProgressPeriodSeconds);
  if (before == 0 || is_last || before / period != after / period) news_->ring();
}

void ProbeFlow::play(std::span<float> out) noexcept {
  const size_t channels = output_.channels;
  const size_t frame_count = out.size() / channels;
  if (count_down(settling_output_frames_, frame_count) == 0) has_output_settled_ = true;
  const bool is_stopped = is_stopped_;
  if (is_stopped) count_fade(frame_count);
  if (!may_play_ || (is_stopped && played_frames_ == 0)) return;

  const size_t count = std::min(frame_count, sound_.frames.size() / channels - played_frames_);
  std::ranges::copy(std::span(sound_.frames).subspan(played_frames_ * channels, count * channels),
                    out.begin());
  gain_.fade(out, channels, !is_stopped);
  played_frames_ += count;
  if (played_frames_ >= sound_.due_frames) has_played_ = true;
}

/// The call that holds the fade has yet to be handed over, so only a later one can tell that it is through.
void ProbeFlow::count_fade(size_t frame_count) noexcept {
  if (fading_frames_ == 0 && !has_faded_.exchange(true)) news_->ring();
  count_down(fading_frames_, frame_count);
}

void ProbeFlow::note_dropout() noexcept {
  if (has_begun() && !is_complete_) ++dropouts_;
}

double ProbeFlow::share_done() const noexcept {
  return std::min(1.0, static_cast<double>(recorded_frames_) / expected_frames_);
}

ProbeRecording ProbeFlow::take_recording() {
  samples_.resize(end_frame_.value_or(0));
  return {.rate_hz = input_.rate_hz,
          .samples = std::move(samples_),
          .dropouts = dropouts_,
          .warnings = sound_.warnings};
}

}  // namespace twiddle
