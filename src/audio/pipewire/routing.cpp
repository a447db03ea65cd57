#include "audio/pipewire/routing.h"

#include <algorithm>
#include <cstdlib>

namespace twiddle::pipewire {
namespace {

bool is_ours(const Node& node) {
  return node["node.name"] == kVirtualOutputId || node["node.name"] == kPlaybackNodeName;
}

bool is_sink(const Node& node) {
  return node["media.class"] == "Audio/Sink" || node["media.class"] == "Audio/Duplex";
}

int number_in(std::string_view text) {
  return static_cast<int>(std::strtol(std::string(text).c_str(), nullptr, 10));
}

std::string first_of(const Node& node, std::initializer_list<std::string_view> keys) {
  for (const std::string_view key : keys) {
    if (!node[key].empty()) return std::string(node[key]);
  }
  return {};
}

Speakers speakers_of(const std::vector<std::string>& channels) {
  static const std::map<std::string, std::string> kNames{
      {"MONO", "C"}, {"FL", "L"},  {"FR", "R"},  {"FC", "C"},  {"LFE", "LFE"}, {"RL", "RL"},
      {"RR", "RR"},  {"RC", "RC"}, {"SL", "SL"}, {"SR", "SR"}, {"AUX0", "L"},  {"AUX1", "R"}};
  Speakers speakers;
  for (const std::string& channel : channels)
    speakers.push_back(kNames.contains(channel) ? kNames.at(channel) : "");
  return channels.size() == 1 ? default_speakers(1) : speakers;
}

Route route_of(const Graph& graph, const Node& node) {
  const auto card = graph.routes.find(number_in(node["device.id"]));
  if (card == graph.routes.end() || node["card.profile.device"].empty()) return {};
  const auto route = card->second.find(number_in(node["card.profile.device"]));
  return route == card->second.end() ? Route{} : route->second;
}

/// The output that a stream's own properties or its metadata ask for, if that is there.
const Node* asked_output(const Graph& graph, const Node& stream, const StreamTarget& target) {
  std::string_view asked = target.in_force().value;
  bool is_serial = target.uses_object();
  if (asked.empty()) {
    is_serial = !stream["target.object"].empty();
    asked = stream[is_serial ? "target.object" : "node.target"];
  }
  if (asked.empty()) return nullptr;
  for (const auto& [id, node] : graph.nodes) {
    const bool has_number = is_serial ? node["object.serial"] == asked : std::to_string(id) == asked;
    if (has_number || (is_sink(node) && (node["node.name"] == asked || node["object.path"] == asked)))
      return &node;
  }
  return nullptr;
}

/// All that our sound reaches: along links, and through the two halves of a filter or a loopback.
std::set<Id> downstream_of_us(const Graph& graph) {
  std::set<Id> reached;
  std::vector<Id> open;
  const auto reach = [&](Id id) {
    if (reached.insert(id).second) open.push_back(id);
  };
  for (const auto& [id, node] : graph.nodes) {
    if (is_ours(node)) reach(id);
  }
  while (!open.empty()) {
    const Id from = open.back();
    open.pop_back();
    for (const auto& [id, link] : graph.links) {
      if (link.from_node == from) reach(link.to_node);
    }
    const std::string_view group = graph.nodes.contains(from) ? graph.nodes.at(from)["node.link-group"] : "";
    for (const auto& [id, node] : graph.nodes) {
      if (!group.empty() && node["node.link-group"] == group && node["media.class"] == "Stream/Output/Audio")
        reach(id);
    }
  }
  return reached;
}

/// The second half of another filter that stands before us: taking it would equalize twice, or in a circle.
bool continues_output(const Graph& graph, const Node& stream, const std::string& output) {
  const std::string_view group = stream["node.link-group"];
  return !group.empty() && std::ranges::any_of(graph.nodes, [&](const auto& entry) {
    return entry.second["node.link-group"] == group && entry.second["node.name"] == output;
  });
}

bool can_be_taken(const Node& stream) {
  // One that must not be moved would be killed with us.
  return !stream.says("node.dont-reconnect") && !stream.says("node.dont-move") &&
         !stream.says("node.dont-fallback") && !stream.says("node.exclusive") &&
         stream[kOwnCurveProperty].empty();
}

StreamPlan plan_stream(const Graph& graph, Id id, const std::string& output,
                       const std::vector<std::string>& excluded) {
  const Node& stream = graph.nodes.at(id);
  const StreamTarget target = graph.targets.contains(id) ? graph.targets.at(id) : StreamTarget{};
  const Node* asked = asked_output(graph, stream, target);
  const std::string_view goes_to = asked != nullptr ? (*asked)["node.name"] : graph.default_output;
  StreamPlan plan{.stream = id,
                  .program = {.name = first_of(stream, {"application.name", "node.description", "node.name"}),
                              .binary = std::string(stream["application.process.binary"]),
                              .is_playing = stream.is_running}};
  if (!stream[kOwnCurveProperty].empty()) plan.program = {};            // Our own window is not listed.
  if (!stream.says("node.autoconnect") || output.empty()) return plan;  // Links made by hand are the user's.

  const bool comes_by_itself = goes_to == kVirtualOutputId || (asked == nullptr && graph.places_filters);
  const bool is_excluded = plan.program.is_among(excluded);
  const bool is_wanted = goes_to == kVirtualOutputId ||
                         ((goes_to == graph.default_output || goes_to == output) && can_be_taken(stream));
  plan.program.is_equalized = is_wanted && !is_excluded;
  if (plan.program.is_equalized && !comes_by_itself) {
    plan.claim = kVirtualOutputId;
    plan.names_default =
        asked != nullptr && goes_to == graph.default_output && target.in_force().value.empty();
  }
  // Before a stream has ports, a claim can make WirePlumber 0.5 forget where the user once sent that program.
  if (!plan.program.is_equalized && comes_by_itself && (!is_excluded || stream.output_port_count > 0))
    plan.claim = graph.default_output;
  return plan;
}

/// WirePlumber 0.5 would give one that records the default output the sound from before our filter.
StreamPlan plan_recorder(const Graph& graph, Id id, const std::string& output) {
  const Node& stream = graph.nodes.at(id);
  const StreamTarget target = graph.targets.contains(id) ? graph.targets.at(id) : StreamTarget{};
  const Node* asked = asked_output(graph, stream, target);
  const bool names_default = asked != nullptr && (*asked)["node.name"] == graph.default_output &&
                             target.in_force().value.empty() && !stream.says("node.dont-reconnect");
  if (!graph.places_filters || output.empty() || !stream.says("node.autoconnect") ||
      (asked != nullptr && !names_default))
    return {.stream = id};
  return {.stream = id, .claim = graph.default_output, .names_default = names_default};
}

}  // namespace

std::vector<Sink> real_sinks(const Graph& graph) {
  std::vector<Sink> sinks;
  for (const auto& [id, node] : graph.nodes) {
    if (!is_sink(node) || is_ours(node) || !node.is_described) continue;
    std::map<size_t, std::string> ports;
    for (const auto& [port_id, port] : graph.input_ports) {
      if (port.node == id) ports[port.place] = port.channel;
    }
    if (ports.empty() || ports.size() < node.input_port_count) continue;
    const Route route = route_of(graph, node);
    Sink sink{.id = id,
              .serial = std::string(node["object.serial"]),
              .output = name_output(std::string(node["node.name"]),
                                    first_of(node, {"node.description", "node.nick", "node.name"}), route.id,
                                    route.name),
              .priority = number_in(node["priority.session"])};
    for (const auto& [place, channel] : ports) {
      if (!channel.empty() && sink.channels.size() < kMostInsertChannels) sink.channels.push_back(channel);
    }
    if (sink.channels.empty()) continue;  // It passes encoded sound through.
    sink.output.layout = {SoundLayout().rate_hz, speakers_of(sink.channels)};
    sinks.push_back(std::move(sink));
  }
  return sinks;
}

std::vector<StreamPlan> plan_streams(const Graph& graph, const std::string& output,
                                     const std::vector<std::string>& excluded) {
  const std::set<Id> downstream = downstream_of_us(graph);
  std::vector<StreamPlan> plans;
  for (const auto& [id, node] : graph.nodes) {
    if (!node.is_described || is_ours(node)) continue;
    if (node["media.class"] == "Stream/Input/Audio" && node.says("stream.capture.sink"))
      plans.push_back(plan_recorder(graph, id, output));
    if (node["media.class"] != "Stream/Output/Audio") continue;
    const bool comes_from_us = downstream.contains(id) || continues_output(graph, node, output) ||
                               continues_output(graph, node, graph.default_output);
    plans.push_back(comes_from_us ? StreamPlan{.stream = id} : plan_stream(graph, id, output, excluded));
  }
  return plans;
}

std::set<Id> feedback_links(const Graph& graph) {
  const std::set<Id> downstream = downstream_of_us(graph);
  std::set<Id> links;
  for (const auto& [id, link] : graph.links) {
    if (downstream.contains(link.from_node) && graph.nodes.contains(link.to_node) &&
        graph.nodes.at(link.to_node)["node.name"] == kVirtualOutputId)
      links.insert(id);
  }
  return links;
}

bool is_linked(const Graph& graph, Id from_node, Id to_node) {
  return std::ranges::any_of(graph.links, [&](const auto& entry) {
    return entry.second.from_node == from_node && entry.second.to_node == to_node;
  });
}

}  // namespace twiddle::pipewire
