#pragma once

#include <atomic>
#include <cstdint>
#include <mutex>
#include <string>
#include <vector>

namespace twiddle {

struct TransportState {
  bool playing = false;
  bool looping = false;
  bool ended = false;  ///< The last sample has gone to the chain.
  double position_seconds = 0;
  double duration_seconds = 0;  ///< 0 while it is unknown.
  std::string failure;
  std::vector<std::string> warnings;
};

/// The state of a file's playback. It outlives any one stream, so the music goes on after a fault from
/// where it stopped. The audio thread uses only the atomics.
struct Transport {
  std::atomic<bool> playing{true};
  std::atomic<bool> looping{false};
  std::atomic<bool> ended{false};
  std::atomic<double> position_seconds{0};
  std::atomic<double> duration_seconds{0};
  std::atomic<double> seek_seconds{0};
  std::atomic<uint32_t> seek_number{0};

  void seek(double seconds) {
    seek_seconds = seconds;
    position_seconds = seconds;
    ended = false;
    ++seek_number;
  }

  void play() {
    ended = false;
    playing = true;
  }

  /// What the decoder has to say.
  struct Remarks {
    std::string failure;
    std::vector<std::string> warnings;
  };

  TransportState state() const {
    const std::lock_guard lock(mutex_);
    return {playing, looping, ended, position_seconds, duration_seconds, remarks_.failure, remarks_.warnings};
  }

  void set_remarks(Remarks remarks) {
    const std::lock_guard lock(mutex_);
    remarks_ = std::move(remarks);
  }

private:
  mutable std::mutex mutex_;
  Remarks remarks_;
};

}  // namespace twiddle
