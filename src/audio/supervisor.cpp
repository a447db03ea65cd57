#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "audio/device_finder.h"
#include "audio/host_board.h"

namespace twiddle {
namespace {

using StreamState = StreamStatus::State;

constexpr std::chrono::milliseconds kWatchPeriod{250};

/// Longer than a suspended device takes to wake.
constexpr double kReopenAfterQuietSeconds = 2.5;

class Supervisor {
public:
  explicit Supervisor(HostBoard& board) : board_(board) {}

  void run() {
    do {
      // Requests first: one may name a device that came just before it.
      for (Line& line : lines_) {
        if (take_new_request(line)) line.stream.reset();
      }
      look_for_devices();
      for (Line& line : lines_) tend(line);
    } while (wait_for_news());
  }

private:
  struct Line {
    Direction direction;
    uint64_t request_number = 0;
    std::optional<StreamRequest> request;
    std::unique_ptr<Stream> stream;
    Device device;
    std::string chosen_id;  ///< Once a part of a name has picked a device, it means that one.
  };

  /// False when it is time to stop.
  bool wait_for_news() {
    std::unique_lock lock(board_.mutex);
    board_.changed.wait_for(lock, kWatchPeriod, [&] { return board_.has_news; });
    board_.has_news = false;
    wants_rescan_ = std::exchange(board_.wants_rescan, false);
    return !board_.stopping;
  }

  void look_for_devices() {
    // PortAudio only looks when it starts, which closes all streams. Unasked, that must be worth it.
    const bool is_waiting =
        std::ranges::any_of(lines_, [](const Line& line) { return line.request && !line.stream; });
    if (wants_rescan_ || (is_waiting && finder_.hardware_changed())) {
      for (Line& line : lines_) line.stream.reset();
      finder_.forget_hardware();
      jack_is_lost_ = false;
    }
    start_problem_.clear();
    try {
      finder_.refresh();
    } catch (const std::runtime_error& error) {
      start_problem_ = error.what();
    }
    const std::lock_guard lock(board_.mutex);
    board_.devices = finder_.devices();
    board_.server_problem = finder_.server_problem();
  }

  void tend(Line& line) {
    if (line.stream) {
      watch(line);
    } else if (line.request) {
      try {
        open(line, *line.request);
      } catch (const NoSuchDevice& error) {
        report(line, StreamState::kNoDevice, error.what());
      } catch (const std::exception& error) {
        report(line, StreamState::kFailed, error.what());
      }
    }
  }

  bool take_new_request(Line& line) {
    const std::lock_guard lock(board_.mutex);
    const HostBoard::Slot& slot = board_.slot(line.direction);
    if (slot.request_number == line.request_number) return false;
    line.request_number = slot.request_number;
    line.request = slot.request;
    line.chosen_id.clear();
    return true;
  }

  const Device* device_with_id(const Line& line, const std::string& id) const {
    const auto found = std::ranges::find_if(finder_.devices(), [&](const Device& device) {
      return device.direction == line.direction && device.id == id;
    });
    return found == finder_.devices().end() ? nullptr : &*found;
  }

  static std::string gone_message(const Line& line) {
    return fmt::format("the {} \"{}\" is gone. Sound returns when it does; or choose another.",
                       direction_name(line.direction), line.device.name);
  }

  const Device& choose_device(const Line& line, const StreamRequest& request) const {
    const bool wants_jack = line.chosen_id.starts_with("JACK:") || request.device.starts_with("JACK");
    if (!start_problem_.empty()) throw std::runtime_error(start_problem_);
    if (!finder_.server_problem().empty() && !wants_jack) throw std::runtime_error(finder_.server_problem());
    if (line.chosen_id.empty()) return find_device(finder_.devices(), line.direction, request.device);
    if (const Device* device = device_with_id(line, line.chosen_id)) return *device;
    throw NoSuchDevice(gone_message(line));
  }

  void open(Line& line, const StreamRequest& request) {
    line.device = choose_device(line, request);
    if (!request.device.empty()) line.chosen_id = line.device.id;
    if (line.device.host == "JACK" && jack_is_lost_)
      throw std::runtime_error("the JACK server has stopped. Sound returns when it is started again.");
    if (line.direction == Direction::kOutput && line.device.is_ours())
      throw NoSuchDevice("Twiddle cannot play into its own virtual output. Choose another.");
    auto stream = std::make_unique<Stream>(finder_.port_audio(), line.device,
                                           Stream::Options{request.buffer_seconds, request.device.empty()},
                                           board_.slot(line.direction).health);
    std::shared_ptr<AudioCallback> callback;
    {
      const std::lock_guard connecting(board_.connecting);
      if (!update_status(line, [](StreamStatus&) {})) return;
      callback = request.connect(stream->info());
    }
    stream->start(std::move(callback));
    line.stream = std::move(stream);
    update_status(line, [&](StreamStatus& status) {
      status = {.state = StreamState::kRunning, .has_run = true, .info = line.stream->info()};
    });
  }

  void watch(Line& line) {
    const bool lists_are_current = finder_.server_problem().empty();
    std::string problem;
    if (!line.stream->is_active() ||
        board_.slot(line.direction).health->quiet_seconds() > kReopenAfterQuietSeconds) {
      problem = lists_are_current
                    ? fmt::format(
                          "the {} \"{}\" has stopped. Sound returns when it works again; or choose another.",
                          direction_name(line.direction), line.device.name)
                    : finder_.server_problem();
    } else if (lists_are_current && line.device.is_on_server()) {
      // The server would quietly move the stream of an unplugged device to some other one.
      if (!line.chosen_id.empty() && device_with_id(line, line.chosen_id) == nullptr)
        problem = gone_message(line);
      if (line.chosen_id.empty()) follow_default(line);
    }
    if (problem.empty()) return;
    jack_is_lost_ = jack_is_lost_ || (line.device.host == "JACK" && !line.stream->is_active());
    report(line, StreamState::kFailed, problem);  // First, since closing can hang.
    line.stream.reset();
  }

  /// Reopens on a new default, so that the name, the rate and the channels stay true.
  void follow_default(Line& line) {
    const Device* device = device_with_id(line, line.device.id);
    if (device != nullptr && device->is_default) return;
    const auto is_default = [&](const Device& other) {
      return other.direction == line.direction && other.is_default;
    };
    if (device != nullptr && std::ranges::none_of(finder_.devices(), is_default)) return;
    line.stream.reset();
    const std::lock_guard lock(board_.mutex);
    board_.has_news = true;
  }

  void report(const Line& line, StreamState state, const std::string& problem) {
    update_status(line, [&](StreamStatus& status) {
      status.state = state;
      status.problem = problem;
    });
  }

  /// Does nothing, and returns false, if the request is out of date.
  template <class Change>
  bool update_status(const Line& line, const Change& change) {
    const std::lock_guard lock(board_.mutex);
    HostBoard::Slot& slot = board_.slot(line.direction);
    if (board_.stopping || slot.request_number != line.request_number) return false;
    change(slot.status);
    return true;
  }

  HostBoard& board_;
  DeviceFinder finder_;
  std::array<Line, 2> lines_{Line{Direction::kInput}, Line{Direction::kOutput}};
  std::string start_problem_;
  bool wants_rescan_ = false;
  bool jack_is_lost_ = false;
};

}  // namespace

void supervise_streams(const std::shared_ptr<HostBoard>& board) {
  Supervisor(*board).run();
  const std::lock_guard lock(board->mutex);
  board->stopped = true;
  board->changed.notify_all();
}

}  // namespace twiddle
