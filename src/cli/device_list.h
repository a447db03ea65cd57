#pragma once

#include <stdexcept>
#include <thread>
#include <vector>

#include "audio/audio_host.h"
#include "cli/stop.h"
#include "engine/engine.h"

namespace twiddle::cli {

/// Waits for the host's first search. Throws std::runtime_error if the sound system does not answer.
inline std::vector<Device> await_devices(const AudioHost& host) {
  for (const RunLimit patience(5); !patience.is_reached();
       std::this_thread::sleep_for(std::chrono::milliseconds(5))) {
    if (const std::string problem = host.server_problem(); !problem.empty())
      throw std::runtime_error(problem);
    if (std::optional<std::vector<Device>> devices = host.devices()) return std::move(*devices);
  }
  throw std::runtime_error("the sound system does not answer. Restarting the sound server may help.");
}

inline std::vector<Device> await_devices(Engine& engine) {
  return await_devices(engine.host());
}

}  // namespace twiddle::cli
