#include "audio/pulse/insert_flow.h"

#include <algorithm>

#include "dsp/denormals.h"

namespace twiddle::pulse {
namespace {

/// Less than this is bent away. More, as a stall leaves it, is cut.
constexpr double kLeastCutExcessSeconds = 0.06;

/// In silence a cut is free, and only the noise of the measurement is let be.
constexpr double kLeastSilentCutSeconds = 0.003;

bool is_sound(float sample) {
  return sample != 0;
}

}  // namespace

Flow::Flow(std::shared_ptr<InsertProcessor> processor, StreamFormat format, bool fades_in)
    : processor_(std::move(processor)),
      format_(format),
      resampler_(1, format.channels, DriftController::kLargestBend),
      gain_(fades_in ? 0 : 1, format.rate_hz),
      processed_(kPieceFrames * format.channels),
      resampled_(2 * processed_.size()),
      delay_frames_(measure_delay_frames()) {}

/// soxr does not tell the delay of a variable rate, so a click is sent through.
size_t Flow::measure_delay_frames() {
  std::vector<float> response;
  for (int piece = 0; piece < 8; ++piece) {
    processed_[0] = piece == 0 ? 1 : 0;
    const size_t count = resampler_.convert(processed_, resampled_);
    response.insert(response.end(), resampled_.begin(), resampled_.begin() + count * format_.channels);
  }
  return (std::ranges::max_element(response) - response.begin()) / format_.channels;
}

std::span<const float> Flow::pass(std::span<const float> frames) noexcept {
  const FlushDenormals flush;
  std::span<float> sound = std::span(processed_).first(frames.size());
  std::ranges::copy(frames, sound.begin());
  processor_->process(sound);
  silence_broken_samples(sound);
  const bool was_faded_out = gain_.rests_at(0);
  const bool has_sound = std::ranges::any_of(sound, is_sound);
  const size_t count = sound.size() / format_.channels;
  if (has_sound && silent_frames_ > 0) forget_excess();  // A cut begun in silence must not take an onset.
  if (is_cutting() && (was_faded_out || (!has_sound && silent_frames_ > 0))) {
    const size_t dropped = std::min(excess_frames_, count);
    excess_frames_ -= dropped;
    sound = sound.subspan(dropped * format_.channels);
  }
  gain_.fade(sound, format_.channels, is_wanted_ && !is_cutting());
  silent_frames_ = has_sound && (is_wanted_ || !was_faded_out) ? 0 : silent_frames_ + count;
  return std::span(resampled_).first(resampler_.convert(sound, resampled_) * format_.channels);
}

void Flow::steer(double excess_seconds) noexcept {
  if (excess_seconds > (silent_frames_ > 0 ? kLeastSilentCutSeconds : kLeastCutExcessSeconds)) {
    excess_frames_ = format_.frames_in(excess_seconds);
  } else {
    resampler_.set_bend(controller_.bend_for(excess_seconds));
  }
}

}  // namespace twiddle::pulse
