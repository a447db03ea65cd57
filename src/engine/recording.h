#pragma once

#include <atomic>
#include <filesystem>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "engine/feed.h"
#include "engine/recorder.h"
#include "engine/worker.h"

namespace twiddle {

/// A Recorder on a thread of its own, behind a ring that rides out a slow disk.
class Recording {
public:
  /// Throws std::runtime_error if the file cannot be made.
  Recording(const std::filesystem::path& path, StreamFormat format);
  ~Recording() { stop(); }

  /// From one thread; never waits. Sound in another format ends the recording.
  void write(StreamFormat format, std::span<const float> frames);

  /// Finishes the file. After it, problem() is final.
  void stop();

  const std::filesystem::path& path() const { return path_; }
  double seconds() const { return seconds_; }

  /// Why it has ended early, or has a gap.
  std::string problem() const;

private:
  void drain(bool finishes);

  std::filesystem::path path_;
  Tap tap_;
  std::unique_ptr<Recorder> recorder_;
  std::vector<float> block_;
  std::atomic<double> seconds_{0};
  std::atomic<bool> format_changed_{false};
  mutable std::mutex mutex_;
  std::string failure_;
  std::unique_ptr<Worker> worker_;
};

}  // namespace twiddle
