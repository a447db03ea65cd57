#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>

// What PipeWire tells of its graph, as plain data, so that the routing is tested with no server.
namespace twiddle::pipewire {

using Id = uint32_t;

struct Node {
  std::map<std::string, std::string, std::less<>> properties;
  bool is_described = false;  ///< Until then it has only a few of its properties.
  bool is_running = false;
  size_t input_port_count = 0;
  size_t output_port_count = 0;

  /// Empty if it lacks that one.
  std::string_view operator[](std::string_view key) const {
    const auto found = properties.find(key);
    return found == properties.end() ? std::string_view() : found->second;
  }
  bool says(std::string_view key) const { return (*this)[key] == "true" || (*this)[key] == "1"; }
};

struct InputPort {
  Id node = 0;
  size_t place = 0;
  std::string channel;  ///< FL, FR, AUX0…
};

struct Link {
  Id from_node = 0;
  Id to_node = 0;
};

/// A card's socket or speaker that is in use.
struct Route {
  std::string id;
  std::string name;
};

/// As a target: play on the default output, whatever the stream itself asked for.
constexpr std::string_view kNoTarget = "-1";

/// One metadata key that tells the session manager where a stream is to play.
struct TargetEntry {
  std::string type;  ///< These two are what others last wrote; empty if nothing.
  std::string value;
  std::string claim;  ///< The output whose name we have put in their place.
};

struct StreamTarget {
  TargetEntry by_node;
  TargetEntry by_object;  ///< It wins, if it is set.

  bool uses_object() const { return !by_object.claim.empty() || !by_object.value.empty(); }
  const TargetEntry& in_force() const { return uses_object() ? by_object : by_node; }
};

struct Graph {
  std::map<Id, Node> nodes;
  std::map<Id, InputPort> input_ports;
  std::map<Id, Link> links;
  std::map<Id, std::map<int, Route>> routes;  ///< By card, and by its number for the output.
  std::map<Id, StreamTarget> targets;         ///< By stream.
  std::string default_output;
  std::string picked_output;  ///< The user's choice, which may be unplugged.
  bool has_session_manager = false;

  /// WirePlumber 0.5 itself sends every stream that names no output through our filter.
  bool places_filters = false;
};

}  // namespace twiddle::pipewire
