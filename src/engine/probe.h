#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "eq/designer.h"

namespace twiddle {

/// One test signal, played on one speaker of the route's output while one channel of its input is recorded.
struct Probe {
  /// In mono, at its own level. Called on another thread, but never the audio thread.
  std::function<std::vector<float>(double rate_hz)> make_signal;
  size_t speaker = 0;  ///< From 0, as the channel is.
  size_t input_channel = 0;
  double lead_seconds = 0.3;  ///< Recorded before the signal starts.
  double tail_seconds = 1;    ///< And after its end has had time to arrive.
  std::optional<EqSettings> through;
  bool takes_system_path = false;  ///< Goes through the computer's equalizer, which it otherwise passes by.
};

struct ProbeRecording {
  double rate_hz = 0;
  std::vector<float> samples;
  size_t dropouts = 0;
  std::string input_id;
  std::string input_name;
  std::string output_id;
  std::string output_name;
  std::vector<std::string> warnings;  ///< Of the design of `through`.
};

struct ProbeState {
  enum class Stage { kIdle, kOpening, kPlaying, kDone, kFailed };

  Stage stage = Stage::kIdle;
  double share_done = 0;
  std::string problem;                              ///< When it has failed, with the way out.
  std::shared_ptr<const ProbeRecording> recording;  ///< When it is done.

  // What plays where, from kPlaying on.
  std::string input_name;
  std::string output_name;
  std::string speaker_name;  ///< As in Speakers.
};

}  // namespace twiddle
