#include "engine/gap_finder.h"

#include <utility>

namespace twiddle {
namespace {

/// A lag that nothing explains is a gap from here on. Less may be the server choosing a larger buffer.
constexpr double kLeastUnexplainedGapSeconds = 0.1;

/// Calls are no more punctual than this.
constexpr double kLeastGapSeconds = 0.002;

/// Longer than the largest buffer, so that one call within it comes on time.
constexpr double kLagSettleSeconds = 0.25;

/// A card's clock may run this much slower than the computer's without that counting as lag.
constexpr double kMostClockDrift = 2e-3;

}  // namespace

void GapFinder::push(std::span<const float> frames, const Timing& timing) {
  if (timing.follows_break || timing.dropped_frames > 0 || !timing.end_seconds) end_doubt();
  add(timing.dropped_frames, {});
  if (!timing.end_seconds || !due_seconds_) {
    due_seconds_ = timing.end_seconds;
    return add(0, {frames.begin(), frames.end()});
  }
  const double seconds = frames.size() / format_.rate_hz / format_.channels;
  *due_seconds_ += seconds + timing.dropped_frames / format_.rate_hz;
  const double lag_seconds = *timing.end_seconds - *due_seconds_;
  if (!doubt_ && !timing.follows_break && lag_seconds < kLeastUnexplainedGapSeconds) {
    *due_seconds_ += std::min(lag_seconds, kMostClockDrift * seconds);
    return add(0, {frames.begin(), frames.end()});
  }
  if (!doubt_) doubt_ = {.is_loss_certain = timing.follows_break, .least_lag_seconds = lag_seconds};
  const bool is_catching_up = lag_seconds < doubt_->least_lag_seconds - kLeastGapSeconds;
  doubt_->steady_seconds = is_catching_up || doubt_->frames.empty() ? 0 : doubt_->steady_seconds + seconds;
  doubt_->least_lag_seconds = std::min(doubt_->least_lag_seconds, lag_seconds);
  doubt_->frames.insert(doubt_->frames.end(), frames.begin(), frames.end());
  if (lag_seconds < kLeastGapSeconds || doubt_->steady_seconds >= kLagSettleSeconds) end_doubt();
}

void GapFinder::end_doubt() {
  if (!doubt_) return;
  const double least_gap_seconds = doubt_->is_loss_certain ? kLeastGapSeconds : kLeastUnexplainedGapSeconds;
  const double lost_seconds = doubt_->least_lag_seconds < least_gap_seconds ? 0 : doubt_->least_lag_seconds;
  if (due_seconds_) *due_seconds_ += lost_seconds;
  add(format_.frames_in(lost_seconds), std::move(doubt_->frames));
  doubt_.reset();
}

void GapFinder::finish(std::optional<double> end_seconds) {
  end_doubt();
  if (end_seconds && due_seconds_ && *end_seconds - *due_seconds_ >= kLeastUnexplainedGapSeconds)
    add(format_.frames_in(*end_seconds - *due_seconds_), {});
  due_seconds_.reset();
}

void GapFinder::add(size_t lost_frames, std::vector<float> frames) {
  if (lost_frames > 0) ++gap_count_;
  lost_frames_ += lost_frames;
  if (lost_frames > 0 || !frames.empty()) ready_.push_back({lost_frames, std::move(frames)});
}

std::optional<LivePassage> GapFinder::take() {
  if (ready_.empty()) return std::nullopt;
  LivePassage oldest = std::move(ready_.front());
  ready_.pop_front();
  return oldest;
}

}  // namespace twiddle
