#include "audio/pipewire/filter_cycle.h"

#include <algorithm>

#include "dsp/denormals.h"

namespace twiddle::pipewire {

FilterCycle::FilterCycle(std::shared_ptr<InsertProcessor> processor, StreamFormat format, bool fades_in)
    : processor_(std::move(processor)),
      channels_(format.channels),
      rate_hz_(static_cast<uint32_t>(format.rate_hz)),
      gain_(fades_in ? 0 : 1, format.rate_hz) {}

bool FilterCycle::run(std::span<const float> in, std::span<float> out, Clock clock) noexcept {
  const FlushDenormals flush;
  const News before = news();
  const size_t given = std::min(in.size(), out.size());
  std::ranges::copy(in.first(given), out.begin());
  std::ranges::fill(out.subspan(given), 0.0F);
  count_dropout(clock, out.size() / channels_);
  processor_->process(out);
  fade(out);
  if (clock.rate_hz > 0) rate_hz_ = clock.rate_hz;
  is_at_rest_ = processor_->is_at_rest();
  return news() != before;
}

/// The clock has run on without us, in the middle of sound.
void FilterCycle::count_dropout(Clock clock, size_t frame_count) noexcept {
  const bool is_same_clock = clock.id == expected_.id && clock.rate_hz == expected_.rate_hz;
  // A graph that is starting stops and goes a few times.
  const bool has_settled = unbroken_frames_ > clock.rate_hz / 4;
  if (is_same_clock && has_settled && clock.position > expected_.position) ++dropouts_;
  unbroken_frames_ = is_same_clock && !is_at_rest_ ? unbroken_frames_ + frame_count : 0;
  expected_ = {clock.id, clock.rate_hz, clock.position + frame_count};
}

void FilterCycle::fade(std::span<float> frames) noexcept {
  const bool is_wanted = is_wanted_;
  gain_.fade(frames, channels_, is_wanted);
  has_faded_out_ = !is_wanted && gain_.rests_at(0);
}

}  // namespace twiddle::pipewire
