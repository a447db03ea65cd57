#include "engine/recording.h"

#include <utility>

namespace twiddle {
namespace {

constexpr double kWriteBatchSeconds = 0.1;

/// What a disk that is further behind than this has not taken is lost.
constexpr double kMostQueuedSeconds = 10;

}  // namespace

Recording::Recording(const std::filesystem::path& path, const SoundLayout& source, Options options)
    : options_(std::move(options)),
      layout_(ChannelPicker(source, options_.channel).format()),
      picker_(source, options_.channel),
      gaps_(layout_),
      state_{.path = path},
      recorder_(std::make_unique<Recorder>(path, layout_)),
      worker_(std::make_unique<Worker>(wakeup_, [this] {
        drain(false);
        return kUntilWoken;
      })) {
  if (options_.start_seconds) gaps_.expect_from(*options_.start_seconds);
}

void Recording::write(const SoundLayout& source, const Piece& piece) {
  const std::lock_guard lock(mutex_);
  if (!state_.problem.empty()) return;
  if (source != picker_.source()) picker_ = ChannelPicker(source, options_.channel);
  if (picker_.format() == layout_) {
    gaps_.push(picker_.pick(piece.frames), piece.timing);
  } else {
    gaps_.finish();
    state_.problem = "the source changed its rate or its channels";
  }
  queue_ready_passages();
}

void Recording::queue_ready_passages() {
  while (std::optional<LivePassage> passage = gaps_.take()) {
    const size_t sound_frames = passage->frames.size() / layout_.channels;
    frame_count_ += passage->lost_frames + sound_frames;
    if (queued_frames_ < layout_.frames_in(kMostQueuedSeconds)) {
      queued_frames_ += sound_frames;
    } else {
      *passage = {.lost_frames = passage->lost_frames + sound_frames};
    }
    const bool continues_gap = !queue_.empty() && queue_.back().frames.empty();
    if (passage->lost_frames > 0 && !continues_gap) ++state_.gap_count;
    state_.gap_seconds += passage->lost_frames / layout_.rate_hz;
    queue_.push_back(std::move(*passage));
  }
  state_.seconds = frame_count_ / layout_.rate_hz;
  if (queued_frames_ >= layout_.frames_in(kWriteBatchSeconds)) wakeup_->ring();
}

void Recording::stop(std::optional<double> end_seconds) {
  worker_.reset();
  {
    const std::lock_guard lock(mutex_);
    gaps_.finish(end_seconds);
    if (state_.problem.empty()) queue_ready_passages();
  }
  drain(true);
}

void Recording::drain(bool finishes) {
  if (!recorder_) return;
  std::unique_lock lock(mutex_);
  const std::vector<LivePassage> passages = std::exchange(queue_, {});
  queued_frames_ = 0;
  lock.unlock();
  try {
    for (const LivePassage& passage : passages) {
      recorder_->push_silence(passage.lost_frames);
      recorder_->push(passage.frames);
    }
    if (!finishes) return;
    recorder_->finish();
  } catch (const std::runtime_error& error) {
    lock.lock();
    state_.problem = error.what();
    state_.seconds = recorder_->seconds();
    if (options_.news) options_.news->ring();
  }
  recorder_.reset();
}

RecordingState Recording::state() const {
  const std::lock_guard lock(mutex_);
  return state_;
}

}  // namespace twiddle
