#pragma once

#include <array>
#include <condition_variable>
#include <mutex>

#include "audio/audio_host.h"
#include "audio/port_audio.h"

namespace twiddle {

/// What AudioHost and its thread tell each other. The thread shares it, so that it can be left behind.
struct HostBoard {
  struct Slot {
    std::optional<StreamRequest> request;
    uint64_t request_number = 0;
    StreamStatus status;
    const std::shared_ptr<StreamHealth> health = std::make_shared<StreamHealth>();
  };

  Slot& slot(Direction direction) { return slots[static_cast<size_t>(direction)]; }

  std::mutex mutex;  ///< Guards all but `connecting`; never held across a call that can block.
  std::condition_variable changed;
  std::array<Slot, 2> slots;
  std::optional<std::vector<Device>> devices;
  std::string server_problem;
  bool has_news = false;
  bool wants_rescan = false;
  bool stopping = false;
  bool stopped = false;

  std::mutex connecting;  ///< Held while a request's `connect` runs.
};

/// The host's thread: opens, watches and reopens the streams until the board says to stop.
void supervise_streams(const std::shared_ptr<HostBoard>& board);

}  // namespace twiddle
