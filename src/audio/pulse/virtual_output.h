#pragma once

#include "audio/pulse/scene.h"

// The null sink that other programs play into. Each of these throws NoAnswer.
namespace twiddle::pulse {

/// Adds it, suspended, in place of any that is there. The streams of that one stand still in a second sink
/// of ours meanwhile, and are left there. Throws std::runtime_error if the server refuses.
void renew_virtual_output(PulseConnection& server, const SinkFormat& format);

/// Removes that second sink, once it is empty.
void remove_empty_waiting_room(PulseConnection& server, const Scene& scene);

/// Sends their streams to the default, removes our sinks, and makes the server forget them.
void remove_virtual_outputs(PulseConnection& server);

void move_player(PulseConnection& server, uint32_t player, const std::string& sink);

}  // namespace twiddle::pulse
