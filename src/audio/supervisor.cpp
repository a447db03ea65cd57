#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "audio/host_board.h"
#include "dsp/denormals.h"

namespace twiddle {
namespace {

using StreamState = StreamStatus::State;

/// Longer than a suspended device takes to wake.
constexpr double kReopenAfterQuietSeconds = 2.5;

/// Notes a stream's signs of life on their way to its callback.
class WatchedCallback final : public AudioCallback {
public:
  WatchedCallback(std::shared_ptr<AudioCallback> callback, const DeviceBackend& clock, StreamHealth& health,
                  Wakeup& host)
      : callback_(std::move(callback)), clock_(clock), health_(health), host_(host) {
    health_.last_call_seconds = clock_.now_seconds();
  }

  void process(std::span<const float> in, std::span<float> out) noexcept override {
    const FlushDenormals flush;
    health_.last_call_seconds.store(clock_.now_seconds(), std::memory_order_relaxed);
    callback_->process(in, out);
    if (!std::exchange(has_run_, true)) host_.ring();  // Now its thread can be given priority.
  }

  void note_dropout() noexcept override {
    health_.dropouts.fetch_add(1, std::memory_order_relaxed);
    callback_->note_dropout();
  }

private:
  const std::shared_ptr<AudioCallback> callback_;
  const DeviceBackend& clock_;
  StreamHealth& health_;
  Wakeup& host_;
  bool has_run_ = false;
};

class Supervisor {
public:
  explicit Supervisor(HostBoard& board) : board_(board), backend_(*board.backend) {}

  void run() {
    backend_.ring_on_change(board_.wakeup);
    for (bool has_news = true; take_orders(); has_news = board_.wakeup->sleep(rest())) {
      // Requests first: one may name a device that came just before it.
      for (Line& line : lines_) {
        if (take_new_request(line)) line.close();
        mind_rest(line);
        if (line.stream) line.stream->raise_priority();
      }
      if (has_news || wants_rescan_ || !is_all_well()) look_for_devices();
      for (Line& line : lines_) tend(line);
    }
    release_hardware();
  }

private:
  struct Line {
    Direction direction;
    uint64_t request_number = 0;
    std::optional<StreamRequest> request;
    std::unique_ptr<Stream> stream;
    Device device;
    std::string chosen_id;  ///< Once a part of a name has picked a device, it means that one.
    std::shared_ptr<AudioCallback> callback;  ///< Outlasts its stream only across a rest.
    SoundLayout format;                       ///< That the callback was made for.
    bool is_resting = false;

    bool wants_stream() const { return request && !is_resting; }

    void close() {
      stream.reset();
      callback.reset();
      is_resting = false;
    }
  };

  /// False when it is time to stop.
  bool take_orders() {
    const std::lock_guard lock(board_.mutex);
    wants_rescan_ = std::exchange(board_.wants_rescan, false);
    return !board_.stopping;
  }

  /// Only an open stream needs a watchdog, and only an unmet request another try.
  Rest rest() const {
    return std::ranges::any_of(lines_, &Line::wants_stream) ? kWatchdogSeconds : kUntilWoken;
  }

  bool is_all_well() const {
    return std::ranges::all_of(lines_, [&](const Line& line) {
      return !line.wants_stream() || (line.stream && line.stream->is_active() &&
                                      board_.quiet_seconds(line.direction) < kStalledAfterSeconds);
    });
  }

  void release_hardware() {
    for (Line& line : lines_) {
      if (line.stream) line.close();
    }
    backend_.release_hardware();
  }

  void look_for_devices() {
    // A look at the hardware closes all streams. Unasked, that must be worth it.
    const bool is_waiting =
        std::ranges::any_of(lines_, [](const Line& line) { return line.wants_stream() && !line.stream; });
    if (wants_rescan_ || (is_waiting && backend_.has_hardware_changed())) release_hardware();
    start_problem_.clear();
    try {
      found_ = backend_.search();
    } catch (const std::runtime_error& error) {
      start_problem_ = error.what();
    }
    const std::lock_guard lock(board_.mutex);
    if (board_.search && *board_.search == found_) return;
    board_.search = std::make_shared<const DeviceSearch>(found_);
    board_.tell_listeners();
  }

  /// With no stream open, the speakers can sleep.
  void mind_rest(Line& line) {
    const bool rests = line.callback && line.callback->keep_resting();
    if (std::exchange(line.is_resting, rests) == rests) return;
    report(line, rests ? StreamState::kOff : StreamState::kOpening, "");
    line.stream.reset();
  }

  void tend(Line& line) {
    if (line.stream) {
      watch(line);
    } else if (line.request && !line.is_resting) {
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
    const auto found = std::ranges::find_if(found_.devices, [&](const Device& device) {
      return device.direction == line.direction && device.id == id;
    });
    return found == found_.devices.end() ? nullptr : &*found;
  }

  static std::string gone_message(const Line& line) {
    return fmt::format("the {} \"{}\" is gone. Sound returns when it does; or choose another.",
                       direction_name(line.direction), line.device.name);
  }

  const Device& choose_device(const Line& line, const StreamRequest& request) const {
    const bool wants_jack = line.chosen_id.starts_with("JACK:") || request.device.starts_with("JACK");
    if (!start_problem_.empty()) throw std::runtime_error(start_problem_);
    if (!found_.server_problem.empty() && !wants_jack) throw std::runtime_error(found_.server_problem);
    if (line.chosen_id.empty()) return find_device(found_.devices, line.direction, request.device);
    if (const Device* device = device_with_id(line, line.chosen_id)) return *device;
    throw NoSuchDevice(gone_message(line));
  }

  void open(Line& line, const StreamRequest& request) {
    const std::string id_before = line.device.id;
    line.device = choose_device(line, request);
    const bool follows_default = request.device.empty() && !request.is_pinned;
    if (!follows_default) line.chosen_id = line.device.id;
    if (line.direction == Direction::kOutput && line.device.is_ours() && !follows_default &&
        !request.may_be_ours)
      throw NoSuchDevice("Twiddle cannot play into its own virtual output. Choose another.");
    std::unique_ptr<Stream> stream = backend_.open(line.device, {request.buffer_seconds, follows_default});
    if (!line.callback || line.format != stream->info().format || line.device.id != id_before) {
      line.callback.reset();
      const std::lock_guard connecting(board_.connecting);
      if (!update_status(line, [](StreamStatus&) {})) return;
      line.callback = request.connect(stream->info());
      line.format = stream->info().format;
    }
    stream->start(std::make_shared<WatchedCallback>(line.callback, backend_,
                                                    board_.slot(line.direction).health, *board_.wakeup));
    line.stream = std::move(stream);
    update_status(line, [&](StreamStatus& status) {
      status = {.state = StreamState::kRunning, .has_run = true, .info = line.stream->info()};
      board_.tell_listeners();
    });
  }

  void watch(Line& line) {
    const std::string problem = fault_of(line);
    if (problem.empty() && !is_outdated(line)) return;
    if (!problem.empty()) {
      ++board_.slot(line.direction).health.dropouts;
      report(line, StreamState::kFailed, problem);  // First, since closing can hang.
    }
    line.close();
    if (problem.empty()) board_.wakeup->ring();
  }

  bool is_listed_now(const Line& line) const {
    return found_.server_problem.empty() && line.device.is_on_server();
  }

  std::string fault_of(const Line& line) const {
    if (is_listed_now(line) && !line.chosen_id.empty() && device_with_id(line, line.chosen_id) == nullptr)
      return gone_message(line);
    if (line.stream->is_active() && board_.quiet_seconds(line.direction) <= kReopenAfterQuietSeconds)
      return {};
    if (!found_.server_problem.empty()) return found_.server_problem;
    return fmt::format("the {} \"{}\" has stopped. Sound returns when it works again; or choose another.",
                       direction_name(line.direction), line.device.name);
  }

  /// A new default, or a new device under the old name: only a new stream has its rate and channels.
  bool is_outdated(const Line& line) const {
    if (!is_listed_now(line)) return false;
    const Device* device = device_with_id(line, line.device.id);
    if (device == nullptr || device->instance != line.device.instance ||
        device->channels != line.device.channels)
      return true;
    return line.chosen_id.empty() && !device->is_default &&
           std::ranges::any_of(found_.devices, [&](const Device& other) {
             return other.direction == line.direction && other.is_default;
           });
  }

  void report(const Line& line, StreamState state, const std::string& problem) {
    update_status(line, [&](StreamStatus& status) {
      if (status.state == state && status.problem == problem) return;
      status.state = state;
      status.problem = problem;
      board_.tell_listeners();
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
  DeviceBackend& backend_;
  DeviceSearch found_;
  std::array<Line, 2> lines_{Line{Direction::kInput}, Line{Direction::kOutput}};
  std::string start_problem_;
  bool wants_rescan_ = false;
};

}  // namespace

void supervise_streams(const std::shared_ptr<HostBoard>& board) {
  Supervisor(*board).run();
  const std::lock_guard lock(board->mutex);
  board->stopped = true;
  board->has_stopped.notify_all();
}

}  // namespace twiddle
