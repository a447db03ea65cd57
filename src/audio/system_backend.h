#pragma once

#include <memory>

#include "audio/device_backend.h"

namespace twiddle {

inline std::shared_ptr<DeviceBackend> make_system_backend() {
  return std::make_shared<DeviceBackend>();
}

}  // namespace twiddle
