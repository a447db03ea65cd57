#include "audio/device.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/text.h"

namespace twiddle {
namespace {

std::string list_of_names(const std::vector<const Device*>& devices) {
  std::string list;
  for (const Device* device : devices)
    list += fmt::format("{}\"{}\"", list.empty() ? "" : ", ", device->name);
  return list;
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
  if (device.direction == Direction::kOutput || device.channels <= 2)
    return default_speakers(std::min<size_t>(device.channels, 2));
  return device.speakers.size() == device.channels ? device.speakers : Speakers(device.channels);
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
