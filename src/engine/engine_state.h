#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "audio/audio_host.h"
#include "engine/route.h"
#include "engine/snapshot.h"
#include "eq/designer.h"

namespace twiddle {

struct TransportState {
  bool playing = false;
  bool looping = false;
  bool ended = false;  ///< The last sample has gone to the chain.
  double position_seconds = 0;
  double duration_seconds = 0;  ///< 0 while it is unknown.
  std::string failure;
  std::vector<std::string> warnings;
};

struct RecordingState {
  std::filesystem::path path;
  double seconds = 0;
  std::string problem;   ///< Why it ended early, else empty.
  size_t gap_count = 0;  ///< Times that sound was lost. Silence stands in for it.
  double gap_seconds = 0;
};

struct EqState {
  std::shared_ptr<const EqReport> report;  ///< Null until the first design.
  std::string problem;  ///< Why the latest settings were refused; the earlier ones play on.
  bool is_current = false;
};

/// All that the engine has to tell, at one moment. Cheap to copy.
struct EngineState {
  Route route;
  StreamStatus input;
  StreamStatus output;
  double delay_seconds = 0;        ///< From the source to the speakers, or to the analyzers if nothing plays.
  bool is_delay_measured = false;  ///< Live sound has run long enough for that figure to hold.
  uint64_t dropouts = 0;
  uint64_t output_clip_count = 0;
  TransportState transport;
  EqState eq;
  Snapshot analysis;
  std::optional<RecordingState> recording;
  std::shared_ptr<const std::vector<Device>> devices;  ///< Null until the first search.
  std::string server_problem;
};

}  // namespace twiddle
