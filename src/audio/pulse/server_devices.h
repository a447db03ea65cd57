#pragma once

#include <optional>
#include <vector>

#include "audio/device.h"
#include "audio/pulse/pulse_connection.h"

namespace twiddle {

/// The sound server's devices with their real names and rates, which PortAudio cannot see. Nothing if
/// the server does not answer.
std::optional<std::vector<Device>> server_devices(PulseConnection& server);

}  // namespace twiddle
