#include "engine/playback.h"

namespace twiddle {
namespace {

constexpr size_t kPlaybackPieceFrames = 1024;

/// The first sound waits for a setting that is on its way, but not for a drag to end.
constexpr double kLongestHoldSeconds = 0.5;

/// Often enough for a position or a count that someone reads.
constexpr double kNewsPeriodSeconds = 0.1;

/// From the end of the chain's tail. Far more than any buffer holds, and a short pause reopens nothing.
constexpr double kRestAfterSeconds = 1;

}  // namespace

Playback::Playback(Parts parts)
    : parts_(std::move(parts)),
      mix_(parts_.supply ? parts_.supply->layout().speakers : parts_.output.speakers, parts_.output.speakers),
      supplied_(kPlaybackPieceFrames * mix_.from().size()),
      volume_(0, parts_.output.rate_hz),
      closing_(1, parts_.output.rate_hz),
      limiter_(parts_.output),
      generator_mix_(default_speakers(1), parts_.output.speakers),
      generator_({parts_.output.rate_hz, 1}),
      generated_(kPlaybackPieceFrames) {}

void Playback::process(std::span<const float> /*in*/, std::span<float> out) noexcept {
  std::ranges::fill(out, 0.0F);
  if (is_resting_) return;
  const size_t channels = parts_.output.channels;
  // A volume that is meant for the next stream must not reach this one.
  const float volume = parts_.controls->volume;
  const bool is_closing = parts_.controls->stream_number != parts_.stream_number;
  if (!is_closing) wanted_volume_ = volume;
  if (!has_flowed_) volume_ = SmoothGain(wanted_volume_, parts_.output.rate_hz);

  for (size_t at = 0; at < out.size(); at += kPlaybackPieceFrames * channels) {
    const std::span<float> piece =
        out.subspan(at, std::min(kPlaybackPieceFrames * channels, out.size() - at));
    if (parts_.supply) play_supply(piece);
    add_generator(piece);
  }

  // Behind the volume, so that it stays idle where that has made room.
  const bool clipped = limiter_.process(out);
  for (size_t at = 0; at < out.size(); at += channels) {
    const float gain = closing_.next(is_closing ? 0 : 1);
    for (float& sample : out.subspan(at, channels)) sample *= gain;
  }
  if (clipped) parts_.controls->clip_count.fetch_add(1, std::memory_order_relaxed);
  has_news_ = has_news_ || clipped;
  pass_on_news(out.size() / channels);
  count_idle_time(out.size() / channels);
}

bool Playback::is_wanted() const noexcept {
  return !parts_.supply || !parts_.supply->is_paused() || parts_.controls->generator.is_on;
}

void Playback::count_idle_time(size_t frame_count) noexcept {
  idle_frames_ = is_wanted() || !parts_.chain->is_at_rest() ? 0 : idle_frames_ + frame_count;
  if (idle_frames_ < kRestAfterSeconds * parts_.output.rate_hz) return;
  // The volume and the curve may change meanwhile, so the next sound counts as the first.
  has_flowed_ = false;
  idle_frames_ = held_frames_ = 0;
  is_resting_ = true;
}

bool Playback::keep_resting() noexcept {
  if (is_resting_ && is_wanted()) is_resting_ = false;
  return is_resting_;
}

void Playback::pass_on_news(size_t frame_count) noexcept {
  frames_since_news_ += frame_count;
  if (!has_news_ || frames_since_news_ < kNewsPeriodSeconds * parts_.output.rate_hz) return;
  has_news_ = false;
  frames_since_news_ = 0;
  parts_.controls->news->ring();
}

bool Playback::take_supply(std::span<float> frames) noexcept {
  if (!has_flowed_ && !parts_.chain->is_settled() &&
      held_frames_ < kLongestHoldSeconds * parts_.output.rate_hz) {
    held_frames_ += frames.size() / mix_.from().size();
    std::ranges::fill(frames, 0.0F);
    return false;
  }
  const bool is_flowing = parts_.supply->supply(frames);
  has_flowed_ = has_flowed_ || is_flowing;
  has_news_ = has_news_ || is_flowing;
  return is_flowing;
}

void Playback::play_supply(std::span<float> out) noexcept {
  const size_t channels = parts_.output.channels;
  const std::span<float> frames = std::span(supplied_).first(out.size() / channels * mix_.from().size());
  const bool is_flowing = take_supply(frames);
  mix_.apply(frames, out);
  parts_.chain->process(out);
  if (is_flowing && parts_.after_chain) parts_.after_chain->write(out);
  for (size_t at = 0; at < out.size(); at += channels) {
    const float gain = volume_.next(wanted_volume_);
    for (float& sample : out.subspan(at, channels)) sample *= gain;
  }
}

void Playback::add_generator(std::span<float> out) noexcept {
  const std::span<float> signal = std::span(generated_).first(out.size() / parts_.output.channels);
  std::ranges::fill(signal, 0.0F);
  generator_.add_to(signal, parts_.controls->generator);
  generator_mix_.add(signal, out);
}

}  // namespace twiddle
