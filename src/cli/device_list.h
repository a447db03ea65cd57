#pragma once

#include <stdexcept>
#include <vector>

#include "cli/stop.h"
#include "engine/engine.h"

namespace twiddle::cli {

/// Waits for the first search. Throws std::runtime_error if the sound system does not answer.
inline std::vector<Device> await_devices(Engine& engine) {
  engine.ring_on_device_news(command_wakeup());
  for (const RunLimit patience(5); !patience.is_reached(); patience.sleep()) {
    const EngineState state = engine.state();
    if (!state.server_problem.empty()) throw std::runtime_error(state.server_problem);
    if (state.devices) return *state.devices;
  }
  throw std::runtime_error("the sound system does not answer. Restarting the sound server may help.");
}

}  // namespace twiddle::cli
