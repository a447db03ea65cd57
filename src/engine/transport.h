#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <utility>
#include <vector>

#include "engine/listening.h"

namespace twiddle {

/// What the decoder has had to say so far.
struct Remarks {
  std::map<size_t, std::string> failures;  ///< By track.
  std::vector<std::string> warnings;
};

struct TransportState {
  bool playing = false;
  bool looping = false;
  bool ended = false;  ///< The last sample of the last file has gone to the chain.
  size_t track = 0;    ///< The place in the queue, from 0.
  size_t track_count = 0;
  std::filesystem::path file;  ///< That track's, as are the times.
  double position_seconds = 0;
  double duration_seconds = 0;  ///< 0 while it is unknown.
  Remarks remarks;
};

/// The state of the playback of a queue of files. It outlives any one stream, so the music goes on after a
/// fault from where it stopped. The audio thread uses only the atomics.
struct Transport {
  explicit Transport(std::vector<std::filesystem::path> queue = {})
      : files(std::move(queue)), durations_seconds(files.size()) {}

  const std::vector<std::filesystem::path> files;
  std::vector<std::atomic<double>> durations_seconds;
  std::atomic<bool> playing{true};
  std::atomic<bool> looping{false};
  std::atomic<bool> ended{false};
  std::atomic<size_t> track{0};
  std::atomic<double> position_seconds{0};
  std::atomic<size_t> seek_track{0};
  std::atomic<double> seek_seconds{0};
  std::atomic<uint32_t> seek_number{0};
  std::atomic<uint32_t> listening_number{0};  ///< Grows with each change that can be heard.

  void seek(double seconds) { seek(track, seconds); }
  void seek(size_t to_track, double seconds) {
    track = seek_track = to_track;
    position_seconds = seek_seconds = seconds;
    ended = false;
    ++seek_number;
  }

  void play() {
    ended = false;
    playing = true;
  }

  void set_listening(const Listening& listening) {
    const bool is_heard = listening.selection && (listening.loops || listening.part != SoundPart::kWhole);
    const Listening heard = is_heard ? listening : Listening();
    const std::lock_guard lock(mutex_);
    if (std::exchange(listening_, heard) != heard) ++listening_number;
  }

  Listening listening() const {
    const std::lock_guard lock(mutex_);
    return listening_;
  }

  TransportState state() const {
    const std::lock_guard lock(mutex_);
    TransportState now{playing, looping, ended, track, files.size()};
    if (now.track < files.size()) {
      now.file = files[now.track];
      now.duration_seconds = durations_seconds[now.track];
    }
    now.position_seconds = position_seconds;
    now.remarks = remarks_;
    return now;
  }

  void note_failure(size_t failed_track, std::string reason) {
    const std::lock_guard lock(mutex_);
    remarks_.failures.emplace(failed_track, std::move(reason));
  }

  void note_warning(std::string text) {
    const std::lock_guard lock(mutex_);
    if (std::ranges::count(remarks_.warnings, text) == 0) remarks_.warnings.push_back(std::move(text));
  }

private:
  mutable std::mutex mutex_;
  Remarks remarks_;
  Listening listening_;
};

/// Stands at the first file that can be read. A wrong name further on shows now too, and not in an hour.
/// Throws std::runtime_error if none can be read.
std::shared_ptr<Transport> transport_of_queue(std::vector<std::filesystem::path> files);

}  // namespace twiddle
