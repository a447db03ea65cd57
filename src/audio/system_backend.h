#pragma once

#include <memory>

#include "audio/device_backend.h"

namespace twiddle {

struct SystemBackendOptions {
  bool has_own_curve = false;  ///< Its streams carry kOwnCurveProperty.
};

/// The sound server's devices if there is one, else ALSA's; and JACK's beside either. For one AudioHost.
std::shared_ptr<DeviceBackend> make_system_backend(SystemBackendOptions options = {});

}  // namespace twiddle
