#pragma once

#include <array>
#include <atomic>
#include <condition_variable>
#include <mutex>

#include "audio/audio_host.h"

namespace twiddle {

/// A stream whose callbacks stay away for this long has stalled.
constexpr double kStalledAfterSeconds = 0.7;

/// What the audio thread tells other threads about its stream.
struct StreamHealth {
  std::atomic<double> last_call_seconds{0};
  std::atomic<uint64_t> dropouts{0};
};

/// What AudioHost and its thread tell each other. The thread shares it, so that it can be left behind.
struct HostBoard {
  struct Slot {
    std::optional<StreamRequest> request;
    uint64_t request_number = 0;
    StreamStatus status;
    StreamHealth health;
  };

  explicit HostBoard(std::shared_ptr<DeviceBackend> devices) : backend(std::move(devices)) {}

  Slot& slot(Direction direction) { return slots[static_cast<size_t>(direction)]; }
  double quiet_seconds(Direction direction) {
    return backend->now_seconds() - slot(direction).health.last_call_seconds;
  }

  /// With the mutex held.
  void tell_listeners() const {
    for (const std::shared_ptr<Wakeup>& listener : listeners) listener->ring();
  }

  const std::shared_ptr<DeviceBackend> backend;
  const std::shared_ptr<Wakeup> wakeup = std::make_shared<Wakeup>();  ///< Of the thread.

  std::mutex mutex;  ///< Guards all up to `connecting`; never held across a call that can block.
  std::condition_variable has_stopped;
  std::array<Slot, 2> slots;
  std::shared_ptr<const DeviceSearch> search;
  std::vector<std::shared_ptr<Wakeup>> listeners;
  bool wants_rescan = false;
  bool stopping = false;
  bool stopped = false;

  std::mutex connecting;  ///< Held while a request's `connect` runs.
};

/// The host's thread: opens, watches and reopens the streams until the board says to stop.
void supervise_streams(const std::shared_ptr<HostBoard>& board);

}  // namespace twiddle
