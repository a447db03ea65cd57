#include "audio/device_backend.h"

#include <fmt/core.h>

namespace twiddle {

std::string heard_output_name(const StreamInfo& stream, const DeviceSearch& search) {
  const auto moved = search.output_ids.find(stream.tag);
  for (const std::string& id : {moved != search.output_ids.end() ? moved->second : "", stream.device_id}) {
    for (const Device& device : search.devices) {
      if (device.direction != Direction::kOutput || device.id != id || device.is_ours()) continue;
      return device.port_name.empty() ? device.name : fmt::format("{}: {}", device.name, device.port_name);
    }
  }
  return stream.device_name;
}

}  // namespace twiddle
