#pragma once

namespace twiddle {

/// A computer's sound devices.
class DeviceBackend {
public:
  virtual ~DeviceBackend() = default;
};

}  // namespace twiddle
