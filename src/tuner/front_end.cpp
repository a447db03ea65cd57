#include "tuner/front_end.h"

namespace twiddle {
namespace {

/// Two microphones on one instrument must not take turns.
constexpr double kInputChangeRatio = 4;

SlidingFrames::Shape history_shape(StreamFormat format) {
  const size_t length = format.frames_in(HumFilter::kWindowSeconds);
  const size_t hop = format.frames_in(kPitchHopSeconds);
  return {format.channels, length, hop, length - hop};
}

}  // namespace

TunerFrontEnd::TunerFrontEnd(StreamFormat format, Options options)
    : true_rate_hz_(format.rate_hz * (1 + options.clock_ppm / 1e6)),
      offset_leak_(kTwoPi * options.offset_corner_hz / true_rate_hz_),
      offsets_(format.channels),
      history_(history_shape(format)) {
  inputs_.reserve(format.channels);
  for (size_t c = 0; c < format.channels; ++c)
    inputs_.emplace_back(true_rate_hz_, history_.shape(), format.frames_in(options.kept_seconds));
}

void TunerFrontEnd::push(std::span<const float> frames, const std::function<void()>& on_hop) {
  remove_offsets(frames);
  history_.push(filtered_, [&] {
    ++hop_count_;
    for (size_t c = 0; c < inputs_.size(); ++c) inputs_[c].step(history_.channel(c));
    choose_input();
    on_hop();
  });
}

void TunerFrontEnd::remove_offsets(std::span<const float> frames) {
  filtered_.resize(frames.size());
  for (size_t c = 0; c < offsets_.size(); ++c) {
    double offset = offsets_[c];
    for (size_t i = c; i < frames.size(); i += offsets_.size()) {
      const double sample = std::isfinite(frames[i]) ? frames[i] : 0;
      offset += offset_leak_ * (sample - offset);
      filtered_[i] = static_cast<float>(sample - offset);
    }
    offsets_[c] = std::abs(offset) < 1e-20 ? 0 : offset;
  }
}

void TunerFrontEnd::choose_input() {
  for (size_t c = 0; c < inputs_.size(); ++c) {
    if (inputs_[c].activity() > kInputChangeRatio * input().activity()) chosen_input_ = c;
  }
}

}  // namespace twiddle
