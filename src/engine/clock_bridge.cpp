#include "engine/clock_bridge.h"

namespace twiddle {
namespace {

constexpr size_t kBridgePieceFrames = BendingResampler::kPieceFrames;

/// Less than this is bent away within seconds. More, as a stall leaves it, is cut.
constexpr double kLeastCutSeconds = 0.012;

}  // namespace

ClockBridge::ClockBridge(std::shared_ptr<Tap> input, Options options,
                         std::shared_ptr<OutputControls> controls)
    : input_(std::move(input)),
      options_(options),
      controls_(std::move(controls)),
      channels_(options.channel.value_or(SIZE_MAX) < input_->format().channels
                    ? 1
                    : std::min<size_t>(input_->format().channels, 2)),
      first_channel_(channels_ < input_->format().channels && channels_ == 1 ? options.channel.value_or(0)
                                                                             : 0),
      ratio_(input_->format().rate_hz / options.output_rate_hz),
      margin_frames_(input_->format().frames_in(options.margin_seconds)),
      converter_(ratio_, channels_, DriftController::kLargestBend),
      read_(kBridgePieceFrames * input_->format().channels),
      gate_(0, options.output_rate_hz) {}

bool ClockBridge::supply(std::span<float> frames) noexcept {
  const size_t count = frames.size() / channels_;
  if (is_refilling_ && input_->waiting_frames() >= margin_frames_ + count * ratio_) is_refilling_ = false;
  if (excess_frames_ > 0 && gate_.rests_at(0)) drop_excess();
  const size_t made = is_refilling_ ? 0 : convert(frames);
  for (size_t n = 0; n < made; ++n) {
    const float gain = gate_.next(has_settled_ && excess_frames_ == 0 ? 1 : 0);
    for (float& sample : frames.subspan(n * channels_, channels_)) sample *= gain;
  }
  std::ranges::fill(frames.subspan(made * channels_), 0.0F);
  if (made < count && !is_refilling_) {
    if (has_settled_) controls_->underruns.fetch_add(1, std::memory_order_relaxed);
    gate_ = SmoothGain(0, options_.output_rate_hz);
    is_refilling_ = true;
    excess_frames_ = 0;
  }
  least_waiting_ = std::min(least_waiting_, input_->waiting_frames());
  waiting_sum_ += static_cast<double>(input_->waiting_frames()) * made;
  period_frames_ += made;
  if (period_frames_ >= DriftController::kPeriodSeconds * options_.output_rate_hz) end_period();
  return true;
}

size_t ClockBridge::convert(std::span<float> frames) noexcept {
  const size_t input_channels = input_->format().channels;
  const size_t wanted = frames.size() / channels_;
  size_t made = 0;
  for (size_t fed = 0; made < wanted;) {
    const size_t room = std::min(wanted - made, kBridgePieceFrames);
    const size_t count = converter_.convert(std::span(read_).first(fed * channels_),
                                            frames.subspan(made * channels_, room * channels_));
    made += count;
    fed = 0;
    if (count == room) continue;
    // No more than it needs, so that the ring alone holds the margin.
    const size_t needed = std::min(static_cast<size_t>((room - count) * ratio_) + 1, kBridgePieceFrames);
    fed = input_->read(std::span(read_).first(needed * input_channels)) / input_channels;
    if (fed == 0) break;
    for (size_t i = 0; i < fed * channels_; ++i)
      read_[i] = read_[i / channels_ * input_channels + first_channel_ + i % channels_];
    silence_broken_samples(std::span(read_).first(fed * channels_));
  }
  return made;
}

void ClockBridge::end_period() noexcept {
  const double input_rate_hz = input_->format().rate_hz;
  const double excess_seconds = (static_cast<double>(least_waiting_) - margin_frames_) / input_rate_hz;
  if (excess_seconds > (has_settled_ ? std::max(kLeastCutSeconds, 2 * options_.margin_seconds) : 0)) {
    excess_frames_ = least_waiting_ - margin_frames_;
    if (has_settled_) controls_->underruns.fetch_add(1, std::memory_order_relaxed);
  } else {
    converter_.set_bend(controller_.bend_for(excess_seconds));
    controls_->bridge_delay_seconds.store(waiting_sum_ / period_frames_ / input_rate_hz,
                                          std::memory_order_relaxed);
  }
  has_settled_ = true;
  period_frames_ = 0;
  waiting_sum_ = 0;
  least_waiting_ = SIZE_MAX;
}

void ClockBridge::drop_excess() noexcept {
  input_->skip_frames(excess_frames_);
  excess_frames_ = 0;
  least_waiting_ = SIZE_MAX;
}

}  // namespace twiddle
