#pragma once

#include "audio/insert_link.h"

namespace twiddle::pulse {

/// Keeps the insert on PulseAudio until the link is stopping or the server is lost. Throws
/// std::runtime_error if there is no server.
void run_insert(InsertLink& link);

}  // namespace twiddle::pulse
