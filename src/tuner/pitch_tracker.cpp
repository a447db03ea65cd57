#include "tuner/pitch_tracker.h"

namespace twiddle {
namespace {

constexpr double kOffsetCornerHz = 12;

SlidingFrames::Shape history_shape(StreamFormat format) {
  const size_t length = format.frames_in(NoteFollower::kHistorySeconds);
  const size_t hop = format.frames_in(NoteFollower::kHopSeconds);
  return {format.channels, length, hop, length - hop};
}

}  // namespace

PitchTracker::PitchTracker(StreamFormat format, double clock_ppm)
    : format_(format),
      true_rate_hz_(format.rate_hz * (1 + clock_ppm / 1e6)),
      history_(history_shape(format)),
      follower_(true_rate_hz_),
      channels_(format.channels) {}

void PitchTracker::push(std::span<const float> frames,
                        const std::function<void(const PitchReading&)>& on_reading) {
  const double leak = kTwoPi * kOffsetCornerHz / format_.rate_hz;
  filtered_.resize(frames.size());
  for (size_t c = 0; c < channels_.size(); ++c) {
    double offset = channels_[c].offset;
    for (size_t i = c; i < frames.size(); i += channels_.size()) {
      offset += leak * (frames[i] - offset);
      filtered_[i] = static_cast<float>(frames[i] - offset);
    }
    channels_[c].offset = std::abs(offset) < 1e-20 ? 0 : offset;
  }
  history_.push(filtered_, [&] { on_reading(read()); });
}

PitchReading PitchTracker::read() {
  const size_t hop = history_.shape().hop;
  for (size_t c = 0; c < channels_.size(); ++c) {
    channels_[c].energy *= 0.95;
    for (const float sample : history_.channel(c).last(hop)) channels_[c].energy += sample * sample;
  }
  for (size_t c = 0; c < channels_.size(); ++c) {
    if (channels_[c].energy > 4 * channels_[chosen_channel_].energy) chosen_channel_ = c;
  }
  PitchReading reading{static_cast<double>(++hop_count_ * hop) / true_rate_hz_,
                       follower_.step(history_.channel(chosen_channel_))};
  if (reading.pitch) {
    turns_ += reading.pitch->frequency_hz * hop / true_rate_hz_;
    if (reading.pitch->phase_turns) turns_ += 0.2 * std::remainder(*reading.pitch->phase_turns - turns_, 1);
  }
  reading.turns = turns_;
  reading.is_too_quiet = !reading.pitch && follower_.is_too_quiet();
  return reading;
}

}  // namespace twiddle
