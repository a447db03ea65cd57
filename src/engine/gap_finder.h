#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "engine/feed.h"

namespace twiddle {

/// Sound, and the gap just before it. Either may be empty.
struct LivePassage {
  size_t lost_frames = 0;
  std::vector<float> frames;
};

/// Finds where live sound was lost, and how much, by setting the frames that came against the clock.
///
/// Sound that comes late may only have been held up, and then catches up in a burst. So from a late piece on,
/// sound is kept back until the lag is gone or has stopped falling. What remains of it is the gap.
class GapFinder {
public:
  explicit GapFinder(StreamFormat format) : format_(format) {}

  /// Sound has been due since then.
  void expect_from(double start_seconds) { due_seconds_ = start_seconds; }

  void push(std::span<const float> frames, const Timing& timing);

  /// Lets go of what is kept back. With a time, sound was due until then.
  void finish(std::optional<double> end_seconds = std::nullopt);

  /// The oldest passage that is ready.
  std::optional<LivePassage> take();

  size_t gap_count() const { return gap_count_; }
  double gap_seconds() const { return lost_frames_ / format_.rate_hz; }

private:
  struct Doubt {
    bool is_loss_certain = false;
    double least_lag_seconds = 0;
    double steady_seconds = 0;  ///< Of sound, since the lag last fell.
    std::vector<float> frames;
  };

  void end_doubt();
  void add(size_t lost_frames, std::vector<float> frames);

  StreamFormat format_;
  std::optional<double> due_seconds_;  ///< When the last frame so far would have come with no delay.
  std::optional<Doubt> doubt_;
  std::deque<LivePassage> ready_;
  size_t gap_count_ = 0;
  uint64_t lost_frames_ = 0;
};

}  // namespace twiddle
