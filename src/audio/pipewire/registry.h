#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>

#include "audio/pipewire/graph.h"
#include "audio/pipewire/library.h"

namespace twiddle::pipewire {

/// The output route that a card's Route parameter names, with the card's number for that output.
std::optional<std::pair<int, Route>> parse_route(const spa_pod* parameter);

/// Keeps a Graph up to date, and makes the few changes that we ask of the server. For the loop's thread.
class Registry {
public:
  Registry(pw_core* core, std::function<void()> on_change);
  Registry(const Registry&) = delete;
  Registry& operator=(const Registry&) = delete;
  ~Registry();

  const Graph& graph() const { return graph_; }

  /// Sends the stream to an output by name. Without that output the session manager falls back to the
  /// default, so nothing needs undoing after a crash.
  /// One that `follows_default` is marked so when it is released, as the session manager would have done.
  void claim(Id stream, const std::string& output, bool follows_default);

  /// Puts back what the claim replaced.
  void release(Id stream);

  /// `as_picked` stands for the user's own choice; without it, only for the moment.
  void set_default_output(const std::string& name, bool as_picked);
  void destroy_link(Id link);

private:
  struct Binding;

  Binding& bind(Id id, const char* type, uint32_t version);
  void add(Id id, std::string_view type, const spa_dict* properties);
  void add_node(Id id, const spa_dict* properties);
  void add_card(Id id);
  void add_metadata(Id id);
  void remove(Id id);
  void take_metadata(Id subject, const char* key, const char* type, const char* value);
  void write_target(Id stream, const std::string& type, const std::string& value);
  void write(Id subject, const char* key, const std::string& type, const std::string& value);

  const std::function<void()> on_change_;
  Graph graph_;
  pw_registry* registry_;
  spa_hook hook_{};
  std::map<Id, std::unique_ptr<Binding>> bindings_;
  std::optional<Id> metadata_;
};

}  // namespace twiddle::pipewire
