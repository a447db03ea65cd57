#include "audio/device_finder.h"

#include <filesystem>
#include <set>

#include "audio/server_devices.h"

namespace twiddle {
namespace {

/// Changes when a sound card or a JACK server comes or goes.
std::string hardware_signature() {
  std::set<std::string> names;
  std::error_code error;
  for (const char* folder : {"/dev/snd", "/dev/shm"}) {
    for (const auto& entry : std::filesystem::directory_iterator(folder, error)) {
      const std::string name = entry.path().filename();
      if (name.starts_with("pcm") ||
          (name.starts_with("jack_") && name.ends_with("_0") && entry.is_socket(error))) {
        names.insert(name + std::to_string(entry.last_write_time(error).time_since_epoch().count()));
      }
    }
  }
  std::string signature;
  for (const std::string& name : names) signature += name;
  return signature;
}

}  // namespace

DeviceFinder::DeviceFinder() = default;
DeviceFinder::~DeviceFinder() = default;

bool DeviceFinder::hardware_changed() const {
  return hardware_signature() != hardware_at_start_;
}

void DeviceFinder::ask_server() {
  if (!server_ || server_->state() == PulseConnection::State::kAbsent)
    server_ = std::make_unique<PulseConnection>();
  const PulseConnection::State state = server_->state();
  if (state == PulseConnection::State::kAbsent) {
    server_devices_.clear();
    if (had_server_)
      server_problem_ = "the sound server has stopped. Sound returns when it is started again.";
    return;
  }
  had_server_ = true;
  std::optional<std::vector<Device>> found;
  if (state == PulseConnection::State::kReady) found = server_devices(*server_);
  server_problem_ =
      found ? "" : "the sound server does not answer. Sound returns when it does; restarting it may help.";
  if (found) server_devices_ = std::move(*found);
}

void DeviceFinder::refresh() {
  ask_server();
  // PortAudio tries every device as it starts, and would wait for a frozen server without end.
  if (!port_audio_ && (server_problem_.empty() || server_->state() == PulseConnection::State::kAbsent)) {
    hardware_at_start_ = hardware_signature();
    port_audio_.emplace();
  }
  devices_ = server_devices_;
  for (Device device : port_audio_ ? port_audio_->devices() : std::vector<Device>{}) {
    // Even while the server is away, the cards are its own: taking one would keep it from coming back.
    if (had_server_ && device.host != "JACK") continue;
    device.is_default = device.is_default && !had_server_;
    devices_.push_back(std::move(device));
  }
  make_names_unique(devices_);
}

}  // namespace twiddle
