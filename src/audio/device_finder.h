#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "audio/device.h"
#include "audio/port_audio.h"

namespace twiddle {

class PulseConnection;

/// Knows the devices: the sound server's if there is one, else ALSA's; and JACK's beside either.
/// For AudioHost's thread.
class DeviceFinder {
public:
  DeviceFinder();
  ~DeviceFinder();

  /// Asks the server again, and starts PortAudio if it is not running. Throws std::runtime_error.
  void refresh();

  /// Makes the next refresh() look at ALSA and JACK afresh. No stream may be open.
  void forget_hardware() { port_audio_.reset(); }

  /// Whether a card or a JACK server has come or gone since PortAudio looked.
  bool hardware_changed() const;

  const std::vector<Device>& devices() const { return devices_; }

  /// It runs whenever there are devices.
  const PortAudio& port_audio() const { return port_audio_.value(); }

  /// What is wrong with the sound server, if there was one.
  const std::string& server_problem() const { return server_problem_; }

private:
  void ask_server();

  std::unique_ptr<PulseConnection> server_;
  bool had_server_ = false;
  std::string server_problem_;
  std::vector<Device> server_devices_;
  std::optional<PortAudio> port_audio_;
  std::string hardware_at_start_;
  std::vector<Device> devices_;
};

}  // namespace twiddle
