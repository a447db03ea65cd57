#include "audio/pulse/virtual_output.h"

#include <fmt/core.h>
#include <pulse/ext-stream-restore.h>

#include <algorithm>
#include <array>

namespace twiddle::pulse {
namespace {

std::string waiting_room_name() {
  return std::string(kVirtualOutputId) + "_waiting";
}

void add_suspended_sink(PulseConnection& server, const std::string& name, const SinkFormat& format) {
  const pa_channel_map map = format.channel_map();
  std::array<char, PA_CHANNEL_MAP_SNPRINT_MAX> map_text{};
  const std::string arguments = fmt::format(
      "sink_name={} format=float32le rate={} channels={} channel_map={} "
      "sink_properties=\"device.description='Twiddle equalizer'\"",
      name, format.rate_hz, format.positions.size(),
      pa_channel_map_snprint(map_text.data(), map_text.size(), &map));
  const auto on_loaded = [](pa_context*, uint32_t index, void* result) {
    *static_cast<uint32_t*>(result) = index;
  };
  // Without the first, PulseAudio starts the output with a block of 2 s. A server may not know it.
  for (const char* option : {" norewinds=1", ""}) {
    uint32_t module = PA_INVALID_INDEX;
    see_through(server, pa_context_load_module(server.context(), "module-null-sink",
                                               (arguments + option).c_str(), on_loaded, &module));
    if (module == PA_INVALID_INDEX) continue;
    see_through(server, pa_context_suspend_sink_by_name(server.context(), name.c_str(), 1, nullptr, nullptr));
    return;
  }
  throw std::runtime_error("the sound server refuses to add a virtual output. Allow it to load modules.");
}

void empty_and_remove(PulseConnection& server, const Scene& scene, const Sink& sink, const std::string& to) {
  for (const Player& player : scene.players) {
    if (player.sink == sink.index) move_player(server, player.index, to);
  }
  see_through(server, pa_context_unload_module(server.context(), sink.owner.index, nullptr, nullptr));
}

/// module-stream-restore takes each of our moves for the user's wish, also of programs that have ended since.
void forget_virtual_outputs(PulseConnection& server) {
  using Memories = std::vector<std::pair<std::string, pa_ext_stream_restore_info>>;
  Memories memories;
  const auto on_memory = [](pa_context*, const pa_ext_stream_restore_info* info, int, void* result) {
    if (info != nullptr && info->device != nullptr &&
        std::string_view(info->device).starts_with(kVirtualOutputId))
      static_cast<Memories*>(result)->emplace_back(info->name, *info);
  };
  see_through(server, pa_ext_stream_restore_read(server.context(), on_memory, &memories));
  for (auto& [name, memory] : memories) {
    memory.name = name.c_str();
    memory.device = nullptr;
    pa_operation* writing =
        pa_ext_stream_restore_write(server.context(), PA_UPDATE_REPLACE, &memory, 1, 0, nullptr, nullptr);
    if (writing != nullptr) see_through(server, writing);
  }
}

}  // namespace

void renew_virtual_output(PulseConnection& server, const SinkFormat& format) {
  const Scene scene = read_scene(server);
  if (const Sink* old = scene.sink_named(kVirtualOutputId)) {
    if (scene.sink_named(waiting_room_name()) == nullptr)
      add_suspended_sink(server, waiting_room_name(), old->format);
    empty_and_remove(server, scene, *old, waiting_room_name());
  }
  add_suspended_sink(server, std::string(kVirtualOutputId), format);
}

void remove_empty_waiting_room(PulseConnection& server, const Scene& scene) {
  const Sink* room = scene.sink_named(waiting_room_name());
  if (room != nullptr && std::ranges::count(scene.players, room->index, &Player::sink) == 0)
    empty_and_remove(server, scene, *room, "");
}

void remove_virtual_outputs(PulseConnection& server) {
  const Scene scene = read_scene(server);
  for (const Sink& sink : scene.sinks) {
    if (sink.is_ours()) empty_and_remove(server, scene, sink, "@DEFAULT_SINK@");
  }
  forget_virtual_outputs(server);
}

void move_player(PulseConnection& server, uint32_t player, const std::string& sink) {
  see_through(server,
              pa_context_move_sink_input_by_name(server.context(), player, sink.c_str(), nullptr, nullptr));
}

}  // namespace twiddle::pulse
