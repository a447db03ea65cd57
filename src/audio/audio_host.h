#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <thread>
#include <vector>

#include "audio/device_backend.h"

namespace twiddle {

struct StreamRequest {
  std::string device;  ///< For find_device().
  double buffer_seconds = 0.02;

  /// Called on the host's thread each time that the stream opens, perhaps in a new format. It may throw.
  std::function<std::shared_ptr<AudioCallback>(const StreamInfo&)> connect;

  bool is_pinned = false;    ///< It stays on the device that it first opens on, also if that was the default.
  bool may_be_ours = false;  ///< It is meant to play into the virtual output.
};

struct StreamStatus {
  enum class State {
    kOff,  ///< Also while its callback rests; `has_run` and `info` then stay.
    kOpening,
    kRunning,
    kNoDevice,  ///< Nothing fits the request.
    kFailed,    ///< It would not open, or it stopped.
    kStalled,   ///< It is open, but its callbacks do not come.
  };

  State state = State::kOff;
  std::string problem;  ///< With the way out.
  bool has_run = false;
  StreamInfo info;
  uint64_t dropouts = 0;  ///< Also each time that it stopped by a fault.

  bool is_in_trouble() const { return state >= State::kNoDevice; }
  bool is_open() const { return state == State::kRunning || state == State::kStalled; }
};

/// A stall is the lack of any event, so whoever minds one has to look this often while a stream is open.
constexpr double kWatchdogSeconds = 0.25;

/// Keeps one input and one output stream open as requested, through any fault, by trying again.
///
/// All calls into the devices are made on its own thread, since they can hang. The methods here are for any
/// thread but the audio thread, and return at once.
class AudioHost {
public:
  explicit AudioHost(std::shared_ptr<DeviceBackend> backend);
  AudioHost(const AudioHost&) = delete;
  AudioHost& operator=(const AudioHost&) = delete;

  /// Leaves its thread behind if that hangs. No `connect` is called afterwards.
  ~AudioHost();

  /// Replaces the stream, or with no request closes it.
  void request(Direction direction, std::optional<StreamRequest> request);

  /// A callback that rests may have work again. It is kept if the stream reopens on the same device
  /// in the same format.
  void rouse();

  StreamStatus status(Direction direction) const;

  /// Null until the first search is done.
  std::shared_ptr<const DeviceSearch> last_search() const;

  /// Is rung after each change to the devices or to a stream's state, save a stall.
  void add_listener(std::shared_ptr<Wakeup> listener);

  /// Searches ALSA and JACK again, which interrupts the sound. A server's devices are always current.
  void rescan();

  /// Whether any host has left its thread behind. If so, the process must end by std::_Exit.
  static bool left_a_thread_behind();

private:
  std::shared_ptr<struct HostBoard> board_;
  std::thread thread_;
};

}  // namespace twiddle
