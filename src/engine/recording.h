#pragma once

#include <filesystem>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "engine/channel_picker.h"
#include "engine/gap_finder.h"
#include "engine/recorder.h"
#include "engine/worker.h"

namespace twiddle {

struct RecordingState {
  std::filesystem::path path;
  double seconds = 0;
  std::string problem;   ///< Why it ended early, else empty.
  size_t gap_count = 0;  ///< Times that sound was lost. Silence stands in for it.
  double gap_seconds = 0;
};

/// A Recorder on a thread of its own, which rides out a slow disk. The file keeps time: wherever sound was
/// lost, it holds as much silence. For any thread but the audio thread.
class Recording {
public:
  struct Options {
    std::optional<size_t> channel;
    std::optional<double> start_seconds;  ///< For an input that is away: since when its sound is missed.
    std::shared_ptr<Wakeup> news;         ///< Rung if writing fails. May be null.
  };

  /// Throws std::runtime_error if the file cannot be made.
  Recording(const std::filesystem::path& path, const SoundLayout& source, Options options);
  ~Recording() { stop(); }

  /// Never waits for the disk. Sound at another rate, or with other channels, ends the recording.
  void write(const SoundLayout& source, const Piece& piece);

  /// Finishes the file, after which state() is final. With a time, an input's sound was missed until then.
  void stop(std::optional<double> end_seconds = std::nullopt);

  RecordingState state() const;

private:
  void queue_ready_passages();
  void drain(bool finishes);

  const Options options_;
  const SoundLayout layout_;
  const std::shared_ptr<Wakeup> wakeup_ = std::make_shared<Wakeup>();

  mutable std::mutex mutex_;  ///< Guards all up to `recorder_`.
  ChannelPicker picker_;
  GapFinder gaps_;
  std::vector<LivePassage> queue_;
  size_t queued_frames_ = 0;  ///< Of sound; silence takes no room.
  uint64_t frame_count_ = 0;
  RecordingState state_;

  std::unique_ptr<Recorder> recorder_;
  std::unique_ptr<Worker> worker_;
};

}  // namespace twiddle
