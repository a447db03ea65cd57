#include "audio/audio_host.h"

#include <fmt/core.h>

#include "audio/host_board.h"

namespace twiddle {
namespace {

constexpr std::chrono::milliseconds kPatienceAtExit{700};

std::atomic<bool> thread_left_behind{false};

}  // namespace

AudioHost::AudioHost(std::shared_ptr<DeviceBackend> backend)
    : board_(std::make_shared<HostBoard>(std::move(backend))), thread_(&supervise_streams, board_) {}

AudioHost::~AudioHost() {
  bool stopped = false;
  {
    std::unique_lock lock(board_->mutex);
    board_->stopping = true;
    board_->wakeup->ring();
    stopped = board_->has_stopped.wait_for(lock, kPatienceAtExit, [&] { return board_->stopped; });
  }
  if (stopped) {
    thread_.join();
  } else {
    const std::lock_guard no_connect_is_running(board_->connecting);
    thread_left_behind = true;
    thread_.detach();
  }
}

void AudioHost::request(Direction direction, std::optional<StreamRequest> request) {
  const std::lock_guard lock(board_->mutex);
  HostBoard::Slot& slot = board_->slot(direction);
  slot.status = {.state = request ? StreamStatus::State::kOpening : StreamStatus::State::kOff};
  slot.request = std::move(request);
  ++slot.request_number;
  board_->wakeup->ring();
  board_->tell_listeners();
}

void AudioHost::rouse() {
  board_->wakeup->ring();
}

StreamStatus AudioHost::status(Direction direction) const {
  const std::lock_guard lock(board_->mutex);
  const HostBoard::Slot& slot = board_->slot(direction);
  StreamStatus status = slot.status;
  status.dropouts = slot.health.dropouts;
  // Judged here, because the host's thread may itself be stuck behind the same fault.
  if (status.state == StreamStatus::State::kRunning &&
      board_->quiet_seconds(direction) > kStalledAfterSeconds) {
    status.state = StreamStatus::State::kStalled;
    status.problem = fmt::format(
        "the {} \"{}\" does not answer. Sound returns when it does; restarting the sound server may help.",
        direction_name(direction), status.info.device_name);
  }
  return status;
}

std::shared_ptr<const DeviceSearch> AudioHost::last_search() const {
  const std::lock_guard lock(board_->mutex);
  return board_->search;
}

void AudioHost::add_listener(std::shared_ptr<Wakeup> listener) {
  const std::lock_guard lock(board_->mutex);
  board_->listeners.push_back(std::move(listener));
}

void AudioHost::rescan() {
  const std::lock_guard lock(board_->mutex);
  board_->wants_rescan = true;
  board_->wakeup->ring();
}

bool AudioHost::left_a_thread_behind() {
  return thread_left_behind;
}

}  // namespace twiddle
