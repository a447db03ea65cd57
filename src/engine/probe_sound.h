#pragma once

#include <string>
#include <vector>

#include "engine/probe.h"

namespace twiddle {

/// A probe's signal as the output is to play it.
struct ProbeSound {
  std::vector<float> frames;
  size_t due_frames = 0;  ///< The tail counts from here. What follows is the ringing of filters.
  std::vector<std::string> warnings;
};

/// Throws std::runtime_error if the equalizer cannot be designed, or if the sound would clip.
ProbeSound render_probe(const Probe& probe, const SoundLayout& output, const std::string& output_name);

}  // namespace twiddle
