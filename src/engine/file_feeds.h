#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <vector>

#include "engine/stream_feed.h"

namespace twiddle {

/// A feed for each layout among the files that play. They are analysed as they are, not as the speakers get
/// them: mono spread to two would read 3 dB louder.
class FileFeeds {
public:
  explicit FileFeeds(std::shared_ptr<Wakeup> reader) : reader_(std::move(reader)) {}

  /// Decoder thread. It lives as long as this does.
  StreamFeed* add(const SoundLayout& layout) {
    const std::lock_guard lock(mutex_);
    feeds_.push_back(std::make_shared<StreamFeed>(layout, reader_));
    if (feeds_.size() == 1) heard_ = feeds_[0].get();
    return feeds_.back().get();
  }

  /// Audio thread, wait-free. Returns whether it is another than before.
  bool note_heard(StreamFeed* feed) noexcept {
    return heard_.exchange(feed, std::memory_order_relaxed) != feed;
  }

  /// Null until a file has been decoded.
  std::shared_ptr<StreamFeed> heard() const {
    const std::lock_guard lock(mutex_);
    const StreamFeed* const wanted = heard_;
    for (const std::shared_ptr<StreamFeed>& feed : feeds_) {
      if (feed.get() == wanted) return feed;
    }
    return nullptr;
  }

private:
  const std::shared_ptr<Wakeup> reader_;
  mutable std::mutex mutex_;
  std::vector<std::shared_ptr<StreamFeed>> feeds_;
  std::atomic<StreamFeed*> heard_{nullptr};
};

}  // namespace twiddle
