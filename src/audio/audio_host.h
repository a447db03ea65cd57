#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <thread>
#include <vector>

#include "audio/audio_callback.h"
#include "audio/device.h"

namespace twiddle {

struct StreamRequest {
  std::string device;  ///< For find_device().
  double buffer_seconds = 0.02;

  /// Called on the host's thread each time that the stream opens, perhaps in a new format. It may throw.
  std::function<std::shared_ptr<AudioCallback>(const StreamInfo&)> connect;
};

struct StreamStatus {
  enum class State {
    kOff,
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
  uint64_t dropouts = 0;

  bool is_in_trouble() const { return state >= State::kNoDevice; }
};

/// Keeps one input and one output stream open as requested, through any fault, by trying again.
///
/// All calls into PortAudio are made on its own thread, since they can hang. The methods here are for any
/// thread but the audio thread, and return at once.
class AudioHost {
public:
  AudioHost();
  AudioHost(const AudioHost&) = delete;
  AudioHost& operator=(const AudioHost&) = delete;

  /// Leaves its thread behind if that hangs. No `connect` is called afterwards.
  ~AudioHost();

  /// Replaces the stream, or with no request closes it.
  void request(Direction direction, std::optional<StreamRequest> request);

  StreamStatus status(Direction direction) const;

  /// Nothing until the first search is done.
  std::optional<std::vector<Device>> devices() const;

  /// What is wrong with the sound server, if there was one.
  std::string server_problem() const;

  /// Searches ALSA and JACK again, which interrupts the sound. A server's devices are always current.
  void rescan();

  /// Whether any host has left its thread behind. If so, the process must end by std::_Exit.
  static bool left_a_thread_behind();

private:
  std::shared_ptr<struct HostBoard> board_;
  std::thread thread_;
};

}  // namespace twiddle
