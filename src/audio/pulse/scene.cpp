#include "audio/pulse/scene.h"

#include <algorithm>

#include "audio/c_text.h"
#include "audio/pulse/server_devices.h"

namespace twiddle::pulse {
namespace {

void expect_answer(bool has_answered) {
  if (!has_answered) throw NoAnswer();
}

Speakers speakers_at(const std::vector<pa_channel_position_t>& positions) {
  Speakers speakers;
  for (const pa_channel_position_t position : positions) {
    // An interface with numbered outputs has its speakers on the first two.
    speakers.emplace_back(position == PA_CHANNEL_POSITION_AUX0   ? "L"
                          : position == PA_CHANNEL_POSITION_AUX1 ? "R"
                                                                 : speaker_at(position));
  }
  return positions.size() == 1 ? default_speakers(1) : speakers;
}

Sink describe_sink(const pa_sink_info& info) {
  const pa_sink_port_info* port = info.active_port;
  const pa_channel_map& map = info.channel_map;
  Sink sink{
      .index = info.index,
      .owner = {.index = info.owner_module},
      .output = name_output(info.name, info.description != nullptr ? info.description : info.name,
                            text_or_empty(port != nullptr ? port->name : nullptr),
                            text_or_empty(port != nullptr ? port->description : nullptr)),
      .format = {info.sample_spec.rate,
                 {map.map, map.map + std::min<size_t>(map.channels, kMostInsertChannels)}},
      .is_hardware = (info.flags & PA_SINK_HARDWARE) != 0,
      .is_at_full_volume = info.mute == 0 && pa_cvolume_channels_equal_to(&info.volume, PA_VOLUME_NORM) != 0};
  sink.output.layout = {static_cast<double>(sink.format.rate_hz), speakers_at(sink.format.positions)};
  return sink;
}

template <class Info>
Owner stream_owner(const Info& info) {
  return info.client != PA_INVALID_INDEX ? Owner{true, info.client} : Owner{false, info.owner_module};
}

template <class Info>
bool has_property(const Info& info, const char* key) {
  return pa_proplist_contains(info.proplist, key) == 1;
}

Player describe_player(const pa_sink_input_info& info) {
  const char* name = pa_proplist_gets(info.proplist, PA_PROP_APPLICATION_NAME);
  return {.index = info.index,
          .owner = stream_owner(info),
          .sink = info.sink,
          .program = {.name = has_property(info, kOwnCurveProperty)
                                  ? ""
                                  : text_or_empty(name != nullptr ? name : info.name),
                      .binary =
                          text_or_empty(pa_proplist_gets(info.proplist, PA_PROP_APPLICATION_PROCESS_BINARY)),
                      .is_playing = info.corked == 0},
          .wants_no_curve = has_property(info, kOwnCurveProperty) ||
                            has_property(info, "node.dont-reconnect") ||
                            (info.format != nullptr && pa_format_info_is_pcm(info.format) == 0),
          .is_pinned = has_property(info, kStreamTagProperty) && has_property(info, "node.dont-reconnect")};
}

std::string read_default_name(PulseConnection& server) {
  std::string name;
  expect_answer(server.with_server_info(
      [&](const pa_server_info& info) { name = text_or_empty(info.default_sink_name); }));
  return name;
}

Scene read_lists(PulseConnection& server) {
  Scene scene{.default_name = read_default_name(server)};
  expect_answer(server.for_each(&pa_context_get_sink_info_list, [&](const pa_sink_info& info) {
    scene.sinks.push_back(describe_sink(info));
  }));
  expect_answer(server.for_each(&pa_context_get_sink_input_info_list, [&](const pa_sink_input_info& info) {
    if (!has_property(info, kInsertProperty)) scene.players.push_back(describe_player(info));
  }));
  expect_answer(server.for_each(&pa_context_get_source_info_list, [&](const pa_source_info& info) {
    scene.sources.push_back({info.index, {.index = info.owner_module}, info.monitor_of_sink});
  }));
  expect_answer(
      server.for_each(&pa_context_get_source_output_info_list, [&](const pa_source_output_info& info) {
        if (!has_property(info, kInsertProperty))
          scene.listeners.push_back({stream_owner(info), info.source});
      }));
  return scene;
}

}  // namespace

pa_channel_map SinkFormat::channel_map() const {
  pa_channel_map map{.channels = static_cast<uint8_t>(positions.size())};
  std::ranges::copy(positions, map.map);
  return map;
}

const Sink* Scene::sink_named(std::string_view name) const {
  const auto found = std::ranges::find(sinks, name, &Sink::name);
  return found != sinks.end() ? &*found : nullptr;
}

const Sink* Scene::sink_at(uint32_t index) const {
  const auto found = std::ranges::find(sinks, index, &Sink::index);
  return found != sinks.end() ? &*found : nullptr;
}

Scene read_scene(PulseConnection& server) {
  while (true) {
    Scene scene = read_lists(server);
    // Else a stream that has just followed the default would seem to have been sent there.
    if (scene.default_name == read_default_name(server)) return scene;
  }
}

void see_through(PulseConnection& server, pa_operation* operation) {
  expect_answer(server.await(operation));
}

}  // namespace twiddle::pulse
