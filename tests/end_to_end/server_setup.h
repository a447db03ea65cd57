#pragma once

#include <vector>

#include "support/process.h"

// Each writes the settings of a server with no hardware into `files`, points `environment` at it, and returns
// the programs that make it up.
namespace twiddle::test {

struct ServerProgram {
  Words words;
  std::filesystem::path socket;  ///< The next program waits for it. May be empty.
};

std::vector<ServerProgram> set_up_pulseaudio(const Scratch& files, Environment& environment);

/// With the installed WirePlumber's own policy, be it 0.4 or 0.5.
std::vector<ServerProgram> set_up_pipewire(const Scratch& files, Environment& environment);

}  // namespace twiddle::test
