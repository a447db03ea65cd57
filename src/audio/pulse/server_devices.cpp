#include "audio/pulse/server_devices.h"

#include <algorithm>

namespace twiddle {
namespace {

const char* speaker_at(pa_channel_position_t position) {
  switch (position) {
    case PA_CHANNEL_POSITION_FRONT_LEFT: return "L";
    case PA_CHANNEL_POSITION_FRONT_RIGHT: return "R";
    case PA_CHANNEL_POSITION_FRONT_CENTER: return "C";
    case PA_CHANNEL_POSITION_LFE: return "LFE";
    case PA_CHANNEL_POSITION_REAR_LEFT: return "RL";
    case PA_CHANNEL_POSITION_REAR_RIGHT: return "RR";
    case PA_CHANNEL_POSITION_REAR_CENTER: return "RC";
    case PA_CHANNEL_POSITION_SIDE_LEFT: return "SL";
    case PA_CHANNEL_POSITION_SIDE_RIGHT: return "SR";
    default: return "";
  }
}

/// ALSA's plug-in labels a stream's channels by their count alone, and the server mixes by label. So an
/// interface's inputs come through unmixed only in a stream wide enough to hold all of their labels.
void place_channels(Device& device, const pa_channel_map& own) {
  for (unsigned count = own.channels; count <= PA_CHANNELS_MAX; ++count) {
    pa_channel_map stream;
    pa_channel_map_init_extend(&stream, count, PA_CHANNEL_MAP_ALSA);
    std::vector<size_t> places;
    for (size_t c = 0; c < own.channels; ++c) {
      const size_t place = std::find(stream.map, stream.map + count, own.map[c]) - stream.map;
      if (place < count) places.push_back(place);
    }
    if (places.size() == own.channels) {
      device.opened_channels = count;
      device.channel_places = std::move(places);
      for (size_t c = 0; c < own.channels; ++c) device.speakers.emplace_back(speaker_at(own.map[c]));
      return;
    }
  }
}

template <class Info>
Device describe_device(const Info& info, Direction direction, const std::string& host,
                       const std::string& default_id) {
  return {.direction = direction,
          .name = info.description != nullptr ? info.description : info.name,
          .id = info.name,
          .host = host,
          .channels = info.sample_spec.channels,
          .rate_hz = static_cast<double>(info.sample_spec.rate),
          .is_default = default_id == info.name};
}

}  // namespace

std::optional<std::vector<Device>> server_devices(PulseConnection& server) {
  std::string host;
  std::string default_input;
  std::string default_output;
  std::vector<Device> devices;
  const bool answered = server.with_server_info([&](const pa_server_info& info) {
    const auto text = [](const char* maybe) { return std::string(maybe != nullptr ? maybe : ""); };
    host = text(info.server_name).find("PipeWire") != std::string::npos ? "PipeWire" : "PulseAudio";
    default_input = text(info.default_source_name);
    default_output = text(info.default_sink_name);
  }) && server.for_each(&pa_context_get_source_info_list, [&](const pa_source_info& info) {
    Device& device = devices.emplace_back(describe_device(info, Direction::kInput, host, default_input));
    device.is_monitor = info.monitor_of_sink != PA_INVALID_INDEX;
    if (device.channels > 2) place_channels(device, info.channel_map);
  }) && server.for_each(&pa_context_get_sink_info_list, [&](const pa_sink_info& info) {
    devices.push_back(describe_device(info, Direction::kOutput, host, default_output));
  });
  if (!answered) return std::nullopt;
  std::ranges::stable_sort(
      devices, {}, [](const Device& device) { return std::pair(device.direction, device.is_monitor); });
  return devices;
}

}  // namespace twiddle
