#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "dsp/channels.h"

namespace twiddle {

enum class Direction { kInput, kOutput };

constexpr const char* direction_name(Direction direction) {
  return direction == Direction::kInput ? "input" : "output";
}

/// The virtual output that other programs play into while the computer's sound is equalized.
constexpr std::string_view kVirtualOutputId = "twiddle_equalizer";

/// Its ports are its profiles, and no sockets.
constexpr bool is_bluetooth(std::string_view device_id) {
  return device_id.starts_with("bluez_");
}

struct Device {
  Direction direction = Direction::kInput;
  std::string name;  ///< As the desktop shows it.
  std::string id;    ///< Stays the same across restarts and replugging.
  std::string host;  ///< PulseAudio, PipeWire, ALSA or JACK.
  size_t channels = 0;
  double rate_hz = 0;
  bool is_default = false;
  bool is_monitor = false;   ///< An input that hears what an output plays.
  int portaudio_index = -1;  ///< Negative for a device of the sound server.

  /// Of a server's device. A stream with the same labels comes through unmixed.
  std::vector<int> channel_labels;  ///< libpulse's positions, for the channels of stream_speakers().
  uint32_t instance = 0;            ///< Is another when it comes back, as after a change of profile.

  Speakers speakers;      ///< Of a device with over two channels, if it tells them.
  std::string port_name;  ///< Of an output with several sockets: "Headphones".

  bool is_on_server() const { return portaudio_index < 0; }
  std::string name_with_port() const { return port_name.empty() ? name : name + ": " + port_name; }
  bool is_ours() const { return id.starts_with(kVirtualOutputId); }
  bool operator==(const Device&) const = default;
};

/// The channels that a stream on the device has: all of an input's; of an output, the speakers that it names,
/// in the order of WAV, or else at most two.
Speakers stream_speakers(const Device& device);

/// No device fits what was asked for.
class NoSuchDevice : public std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// The device with that id or name, or any unique part of one; for an empty query, the default.
/// Throws NoSuchDevice, with the choices.
const Device& find_device(const std::vector<Device>& devices, Direction direction, std::string_view query);

/// Whether this is what PipeWire, standing in for JACK, shows of one of those devices.
bool is_jack_twin(const Device& device, const std::vector<Device>& on_server);

/// Adds the id to names that stand twice.
void make_names_unique(std::vector<Device>& devices);

}  // namespace twiddle
