#pragma once

#include "cli/command.h"
#include "engine/route.h"

namespace twiddle::cli {

/// --output and --buffer.
inline void declare_output(Flags& flags, Route& route) {
  flags.text({"--output", "NAME", "The output, by any unique part of its name (see twiddle devices)"},
             route.output_device);
  flags.number({"--buffer", "FRAMES", "Buffer size at 48 kHz: smaller has less delay, larger fewer dropouts"},
               route.buffer_frames, kLeastBufferFrames, kMostBufferFrames);
}

}  // namespace twiddle::cli
