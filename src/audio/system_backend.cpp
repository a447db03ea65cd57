#include "audio/system_backend.h"

#include <chrono>
#include <filesystem>
#include <optional>
#include <set>
#include <utility>

#include "audio/portaudio/port_audio.h"
#include "audio/pulse/server_devices.h"
#include "audio/pulse/server_watch.h"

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

class SystemBackend final : public DeviceBackend {
public:
  explicit SystemBackend(SystemBackendOptions options) : options_(options) {}

  void ring_on_change(std::shared_ptr<Wakeup> wakeup) override {
    watch_.emplace(PA_SUBSCRIPTION_MASK_SINK | PA_SUBSCRIPTION_MASK_SOURCE | PA_SUBSCRIPTION_MASK_SERVER |
                       PA_SUBSCRIPTION_MASK_SINK_INPUT,
                   [wakeup = std::move(wakeup), was_there = false](PulseConnection* server) mutable {
                     if (std::exchange(was_there, server != nullptr) || server != nullptr) wakeup->ring();
                     return kUntilWoken;
                   });
  }

  DeviceSearch search() override {
    ask_server();
    // PortAudio tries every device as it starts, and would wait for a frozen server without end.
    if (!port_audio_ && (on_server_.server_problem.empty() || !server_)) {
      hardware_at_start_ = hardware_signature();
      port_audio_.emplace();
    }
    DeviceSearch found = on_server_;
    for (Device device : port_audio_ ? port_audio_->devices() : std::vector<Device>{}) {
      // Even while the server is away, the cards are its own: taking one would keep it from coming back.
      if (had_server_ && device.host != "JACK") continue;
      if (is_jack_twin(device, on_server_.devices)) continue;
      device.is_default = device.is_default && !had_server_;
      found.devices.push_back(std::move(device));
    }
    make_names_unique(found.devices);
    return found;
  }

  std::unique_ptr<Stream> open(const Device& device, Stream::Options options) override {
    if (!port_audio_) throw std::runtime_error(on_server_.server_problem);
    return std::make_unique<PortAudioStream>(*port_audio_, device, options, options_.has_own_curve);
  }

  bool has_hardware_changed() const override { return hardware_signature() != hardware_at_start_; }
  void release_hardware() override { port_audio_.reset(); }

  double now_seconds() const noexcept override {
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
  }

private:
  /// Drops a connection that turns out to be dead.
  std::optional<DeviceSearch> list_server_devices() {
    if (!server_) server_ = std::make_unique<PulseConnection>();
    std::optional<DeviceSearch> found;
    if (server_->state() == PulseConnection::State::kReady) found = server_devices(*server_);
    if (!server_->is_ready() && !server_->is_connecting()) server_.reset();
    return found;
  }

  void ask_server() {
    const bool was_connected = server_ != nullptr;
    std::optional<DeviceSearch> found = list_server_devices();
    if (was_connected && !server_) found = list_server_devices();  // Another may have taken its place.
    if (!server_) {
      on_server_.devices.clear();
      if (had_server_)
        on_server_.server_problem = "the sound server has stopped. Sound returns when it is started again.";
      return;
    }
    had_server_ = true;
    if (watch_ && (!found || !watch_->is_connected())) watch_->ask();
    on_server_.server_problem =
        found ? "" : "the sound server does not answer. Sound returns when it does; restarting it may help.";
    if (found) on_server_ = std::move(*found);
  }

  const SystemBackendOptions options_;
  std::unique_ptr<PulseConnection> server_;
  bool had_server_ = false;
  DeviceSearch on_server_;
  std::optional<PortAudio> port_audio_;
  std::string hardware_at_start_;
  std::optional<ServerWatch> watch_;
};

}  // namespace

std::shared_ptr<DeviceBackend> make_system_backend(SystemBackendOptions options) {
  return std::make_shared<SystemBackend>(options);
}

}  // namespace twiddle
