#include "audio/pulse/insert_routing.h"

#include <algorithm>
#include <set>

namespace twiddle::pulse {
namespace {

bool is_with_us(const Scene& scene, const Player& player) {
  const Sink* sink = scene.sink_at(player.sink);
  return sink != nullptr && sink->is_ours();
}

/// The owners that our sound reaches, through monitors, loopbacks, filters and combined sinks.
std::set<Owner> owners_downstream(const Scene& scene, const Sink& output) {
  std::set<uint32_t> sinks{output.index};
  for (const Sink& sink : scene.sinks) {
    if (sink.is_ours()) sinks.insert(sink.index);
  }
  // A program that records the default and plays on it, as in a shared screen, hears itself without us too.
  const Sink* default_sink = scene.sink_named(scene.default_name);
  const uint32_t heard_anyway = default_sink != nullptr ? default_sink->index : PA_INVALID_INDEX;
  std::set<Owner> owners;
  for (size_t known = 0; known != sinks.size() + owners.size();) {
    known = sinks.size() + owners.size();
    for (const Sink& sink : scene.sinks) {
      // A card's module also owns its microphones, which our sound does not reach.
      if (sinks.contains(sink.index) && !sink.is_hardware) owners.insert(sink.owner);
    }
    for (const Listener& listener : scene.listeners) {
      const auto source = std::ranges::find(scene.sources, listener.source, &Source::index);
      if (source == scene.sources.end()) continue;
      const bool is_monitor = source->monitored_sink != PA_INVALID_INDEX;
      if (is_monitor && listener.owner.is_program && source->monitored_sink == heard_anyway) continue;
      if (is_monitor ? sinks.contains(source->monitored_sink) : owners.contains(source->owner))
        owners.insert(listener.owner);
    }
    for (const Player& player : scene.players) {
      if (!player.owner.is_program && owners.contains(player.owner)) sinks.insert(player.sink);
    }
  }
  return owners;
}

}  // namespace

void Routing::observe(const Scene& scene) {
  std::erase_if(homes_, [&](const auto& home) {
    return std::ranges::count(scene.players, home.first, &Player::index) == 0;
  });
  const Sink* default_sink = scene.sink_named(scene.default_name);
  if (default_sink == nullptr || !default_sink->is_real()) return;
  for (const Player& player : scene.players) {
    const Sink* sink = scene.sink_at(player.sink);
    if (sink == nullptr || !sink->is_real()) continue;
    Home& home = homes_[player.index];
    home = {sink->name(), sink != default_sink || (home.was_sent && home.sink == sink->name())};
  }
}

std::vector<Routing::Move> Routing::plan(const Scene& scene, const Sink* output,
                                         const std::vector<std::string>& excluded) const {
  const std::set<Owner> downstream =
      output != nullptr ? owners_downstream(scene, *output) : std::set<Owner>();
  std::vector<Move> moves;
  for (const Player& player : scene.players) {
    const Sink* sink = scene.sink_at(player.sink);
    if (sink == nullptr || player.is_pinned) continue;  // If that is with us, it measures our curve.
    const bool closes_loop = downstream.contains(player.owner);
    const std::string goes_to = sink->is_ours() ? way_back(scene, player, closes_loop) : sink->name();
    const bool belongs = output != nullptr && (goes_to == scene.default_name || goes_to == output->name()) &&
                         !closes_loop && !player.wants_no_curve && !player.program.is_among(excluded);
    if (!belongs && sink->is_ours()) moves.push_back({player.index, goes_to});
    // A module's stream is part of the user's own wiring, and passes through us only if it was put here.
    if (belongs && sink->name() != kVirtualOutputId && (player.owner.is_program || sink->is_ours()))
      moves.push_back({player.index, std::string(kVirtualOutputId)});
  }
  return moves;
}

std::string Routing::way_back(const Scene& scene, const Player& player, bool closes_loop) const {
  // The default may be that very module, or what it listens to.
  const bool shuns_default = closes_loop && !player.owner.is_program;
  const auto home = homes_.find(player.index);
  if (home != homes_.end() && (home->second.was_sent || shuns_default) &&
      scene.sink_named(home->second.sink) != nullptr)
    return home->second.sink;
  return shuns_default ? "" : scene.default_name;
}

std::vector<InsertProgram> list_programs(const Scene& scene) {
  std::vector<InsertProgram> programs;
  for (const Player& player : scene.players) {
    if (!player.owner.is_program || player.program.name.empty()) continue;
    programs.push_back(player.program);
    programs.back().is_equalized = is_with_us(scene, player);
  }
  merge_programs(programs);
  return programs;
}

bool is_anything_playing_into_us(const Scene& scene) {
  return std::ranges::any_of(scene.players, [&](const Player& player) {
    return player.program.is_playing && is_with_us(scene, player);
  });
}

}  // namespace twiddle::pulse
