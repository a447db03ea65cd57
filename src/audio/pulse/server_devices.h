#pragma once

#include <optional>

#include "audio/device_backend.h"
#include "audio/pulse/pulse_connection.h"

namespace twiddle {

/// The property that holds a stream's StreamInfo::tag.
constexpr const char* kStreamTagProperty = "twiddle.stream";

/// By its name in Speakers, which is empty for any other position.
const char* speaker_at(pa_channel_position_t position);

/// The sound server's devices with their real names and rates, which PortAudio cannot see. Nothing if
/// the server does not answer.
std::optional<DeviceSearch> server_devices(PulseConnection& server);

}  // namespace twiddle
