#include "engine/stream_feed.h"

#include <utility>

namespace twiddle {
namespace {

/// A call that is later than this begins a new piece, so that a gap can be put in its true place.
constexpr double kLateCallSeconds = 0.05;

}  // namespace

StreamFeed::StreamFeed(SoundLayout layout, std::shared_ptr<Wakeup> reader, double seconds)
    : layout_(std::move(layout)), reader_(std::move(reader)), samples_(layout_, seconds) {}

void StreamFeed::write(std::span<const float> frames, std::optional<double> now_seconds) noexcept {
  const size_t count = frames.size() / layout_.channels;
  if (count == 0) return;
  if (arrivals_.writable() > 0 && samples_.write(frames)) {
    next_.end_seconds = now_seconds;
    const Arrival arrival{count, std::exchange(next_, {})};
    arrivals_.try_write({&arrival, 1});
  } else {
    if (next_.dropped_frames == 0) overruns_.fetch_add(1, std::memory_order_relaxed);
    next_.dropped_frames += count;
  }
  untold_frames_ += count;
  if (!reader_ || untold_frames_ < kFeedBatchSeconds * layout_.rate_hz) return;
  untold_frames_ = 0;
  reader_->ring();
}

bool StreamFeed::continues(const Timing& before, const Arrival& arrival) const {
  if (arrival.timing.follows_break || arrival.timing.dropped_frames > 0) return false;
  return !before.end_seconds || !arrival.timing.end_seconds ||
         *arrival.timing.end_seconds - *before.end_seconds <
             arrival.frame_count / layout_.rate_hz + kLateCallSeconds;
}

Piece StreamFeed::read(std::span<float> room) noexcept {
  const size_t room_frames = room.size() / layout_.channels;
  Timing timing;
  size_t count = 0;
  while (count < room_frames && (unread_.frame_count > 0 || arrivals_.read({&unread_, 1}) == 1)) {
    if (count > 0 && !continues(timing, unread_)) break;
    if (count == 0) timing = unread_.timing;
    const size_t taken = std::min(unread_.frame_count, room_frames - count);
    count += taken;
    unread_ = {unread_.frame_count - taken, {.end_seconds = unread_.timing.end_seconds}};
    timing.end_seconds = unread_.timing.end_seconds;
    if (timing.end_seconds) *timing.end_seconds -= unread_.frame_count / layout_.rate_hz;
  }
  return {room.first(samples_.read(room.first(count * layout_.channels))), timing};
}

}  // namespace twiddle
