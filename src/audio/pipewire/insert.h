#pragma once

#include <functional>

#include "audio/insert_link.h"

namespace twiddle::pipewire {

/// Keeps the insert in PipeWire's graph until the link is stopping or the server is lost. While the graph has
/// no output it asks `is_sound_elsewhere` now and then, and gives up if that holds. Throws std::runtime_error
/// if there is no server.
void run_insert(InsertLink& link, const std::function<bool()>& is_sound_elsewhere);

}  // namespace twiddle::pipewire
