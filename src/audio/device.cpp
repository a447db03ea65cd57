#include "audio/device.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "base/text.h"

namespace twiddle {
namespace {

std::string list_of_names(const std::vector<const Device*>& devices) {
  std::string list;
  for (const Device* device : devices)
    list += fmt::format("{}\"{}\"", list.empty() ? "" : ", ", device->name);
  return list;
}

/// The name that PipeWire gives a device in JACK: cut if it is long, and numbered if it stands twice.
bool is_named_in_jack(const Device& device, std::string_view name) {
  constexpr size_t kLeastCutLength = 48;
  constexpr std::string_view kMonitorPrefix = "Monitor of ";
  constexpr std::string_view kMonitorSuffix = " Monitor";
  if (device.host != "PipeWire") return false;
  std::string_view own = device.name;
  if (device.is_monitor && own.starts_with(kMonitorPrefix)) own.remove_prefix(kMonitorPrefix.size());
  if (name == own) return true;
  if (const size_t dash = name.find_last_not_of("0123456789"); dash < name.size() - 1 && name[dash] == '-')
    name = name.substr(0, dash);
  if (device.is_monitor && name.ends_with(kMonitorSuffix)) name.remove_suffix(kMonitorSuffix.size());
  return name == own || (name.size() >= kLeastCutLength && own.starts_with(name));
}

/// Takes "JACK:name" and "JACK: name".
const Device* server_twin(const std::vector<Device>& devices, std::optional<Direction> direction,
                          std::string_view jack_id) {
  constexpr std::string_view kPrefix = "JACK:";
  if (!jack_id.starts_with(kPrefix)) return nullptr;
  jack_id.remove_prefix(kPrefix.size());
  if (jack_id.starts_with(' ')) jack_id.remove_prefix(1);
  const auto found = std::ranges::find_if(devices, [&](const Device& device) {
    return device.direction == direction.value_or(device.direction) && is_named_in_jack(device, jack_id);
  });
  return found == devices.end() ? nullptr : &*found;
}

/// Eight at most, as the equalizer takes.
Speakers playable_speakers(const Speakers& named) {
  Speakers speakers{"L", "R", "C", "LFE", "RL", "RR", "RC", "SL", "SR"};
  if (std::erase_if(speakers,
                    [&](const std::string& name) { return std::ranges::count(named, name) == 0; }) == 0)
    std::erase(speakers, "RC");
  return speakers.size() > 2 && speakers[1] == "R" ? speakers : default_speakers(2);
}

}  // namespace

const Device& find_device(const std::vector<Device>& devices, Direction direction, std::string_view query) {
  const std::string part = lower_case(query);
  std::vector<const Device*> all;
  std::vector<const Device*> matches;
  for (const Device& device : devices) {
    if (device.direction != direction) continue;
    if (query.empty() ? device.is_default : device.id == query || lower_case(device.name) == part)
      return device;
    if (device.is_ours()) continue;
    all.push_back(&device);
    if (lower_case(device.name).find(part) != std::string::npos ||
        lower_case(device.id).find(part) != std::string::npos) {
      matches.push_back(&device);
    }
  }
  if (const Device* twin = server_twin(devices, direction, query)) return *twin;
  // "Yeti" means the microphone, not the monitor of its headphone socket.
  if (std::ranges::count(matches, false, &Device::is_monitor) == 1) {
    std::erase_if(matches, [](const Device* device) { return device->is_monitor; });
  }
  const char* kind = direction_name(direction);
  if (matches.size() == 1 || (query.empty() && !matches.empty())) return *matches.front();
  if (all.empty()) {
    throw NoSuchDevice(fmt::format("no sound {}{} was found. Plug one in, or start the sound server.", kind,
                                   query.empty() ? "" : " named " + quoted_excerpt(query)));
  }
  if (matches.empty())
    throw NoSuchDevice(
        fmt::format("no {} is named {}. Choose from {}.", kind, quoted_excerpt(query), list_of_names(all)));
  throw NoSuchDevice(fmt::format("{} fits several {}s. Choose from {}.", quoted_excerpt(query), kind,
                                 list_of_names(matches)));
}

Speakers stream_speakers(const Device& device) {
  if (device.channels <= 2) return default_speakers(device.channels);
  if (device.direction == Direction::kOutput) return playable_speakers(device.speakers);
  return device.speakers.size() == device.channels ? device.speakers : Speakers(device.channels);
}

bool is_jack_twin(const Device& device, const std::vector<Device>& on_server) {
  return server_twin(on_server, std::nullopt, device.id) != nullptr;
}

void make_names_unique(std::vector<Device>& devices) {
  const std::vector<Device> before = devices;
  for (Device& device : devices) {
    const auto is_namesake = [&](const Device& other) {
      return other.direction == device.direction && other.name == device.name;
    };
    if (std::ranges::count_if(before, is_namesake) > 1) device.name += " (" + device.id + ")";
  }
}

}  // namespace twiddle
