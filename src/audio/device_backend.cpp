#include "audio/device_backend.h"

namespace twiddle {

std::string heard_output_name(const StreamInfo& stream, const DeviceSearch& search) {
  const auto moved = search.output_ids.find(stream.tag);
  for (const std::string& id : {moved != search.output_ids.end() ? moved->second : "", stream.device_id}) {
    for (const Device& device : search.devices) {
      if (device.direction != Direction::kOutput || device.id != id || device.is_ours()) continue;
      return device.name_with_port();
    }
  }
  return stream.device_name;
}

}  // namespace twiddle
