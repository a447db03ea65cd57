#pragma once

#include <set>
#include <string>
#include <vector>

#include "audio/pipewire/graph.h"
#include "audio/system_insert.h"

// What should be where. These only look at the graph.
namespace twiddle::pipewire {

/// The name of the node that plays our sound into the real output.
constexpr std::string_view kPlaybackNodeName = "twiddle_equalizer_output";

struct Sink {
  Id id = 0;
  std::string serial;  ///< Unlike the id, it is never used again.
  InsertOutput output;
  std::vector<std::string> channels;  ///< By PipeWire's names.
  int priority = 0;
};

/// The outputs other than ours that are ready to play.
std::vector<Sink> real_sinks(const Graph& graph);

struct StreamPlan {
  Id stream = 0;
  InsertProgram program;       ///< It `is_equalized` if it should be.
  std::string claim;           ///< Where it must be sent. Empty if it goes the right way by itself.
  bool names_default = false;  ///< It asked for the default output by name, and so follows it from now on.
};

/// One for each stream that plays, or that records an output. A stream is taken if it would play on the
/// default output or on `output`, can be moved back unharmed, and does not come from us.
std::vector<StreamPlan> plan_streams(const Graph& graph, const std::string& output,
                                     const std::vector<std::string>& excluded);

/// The links that bring our own sound back to us, however far round.
std::set<Id> feedback_links(const Graph& graph);

bool is_linked(const Graph& graph, Id from_node, Id to_node);

}  // namespace twiddle::pipewire
