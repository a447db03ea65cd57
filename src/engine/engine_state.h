#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "audio/audio_host.h"
#include "engine/eq_state.h"
#include "engine/probe.h"
#include "engine/recording.h"
#include "engine/route.h"
#include "engine/snapshot.h"
#include "engine/transport.h"

namespace twiddle {

/// All that the engine has to tell, at one moment. Cheap to copy.
struct EngineState {
  Route route;
  StreamStatus input;
  StreamStatus output;
  std::string output_name;         ///< Of the one that is heard, for a preset's Device lines.
  double delay_seconds = 0;        ///< From the source to the speakers, or to the analyzers if nothing plays.
  bool is_delay_measured = false;  ///< Live sound has run long enough for that figure to hold.
  uint64_t dropouts = 0;
  uint64_t output_clip_count = 0;
  TransportState transport;
  EqState eq;
  Snapshot analysis;
  std::optional<RecordingState> recording;
  ProbeState probe;
  std::shared_ptr<const std::vector<Device>> devices;  ///< Null until the first search.
  std::string server_problem;
};

}  // namespace twiddle
