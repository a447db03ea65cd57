#include "audio/pulse/server_devices.h"

#include <algorithm>

#include "audio/c_text.h"
#include "audio/pulse/scene.h"

namespace twiddle {
namespace {

bool is_aux(int label) {
  return label >= PA_CHANNEL_POSITION_AUX0 && label <= PA_CHANNEL_POSITION_AUX31;
}

/// PipeWire silences the AUX channels of a stream that also has speakers. It links a speaker to the first AUX
/// that is free, so those get numbers that the device does not use.
void label_all_as_aux(std::vector<int>& labels) {
  int spare = PA_CHANNEL_POSITION_AUX0;
  for (int& label : labels) {
    while (std::ranges::count(labels, spare) > 0) ++spare;
    if (!is_aux(label)) label = spare;
  }
}

/// The server mixes by label, and leaves out a channel whose label means nothing to it, such as AUX.
std::vector<int> stream_labels(const pa_channel_map& own, const Device& device) {
  std::vector<int> labels(own.map, own.map + own.channels);
  if (device.direction == Direction::kInput || labels.size() == 1) return labels;
  if (const Speakers played = stream_speakers(device); played.size() > 2) {
    labels.resize(played.size());
    std::ranges::transform(played, labels.begin(), [&](const std::string& name) {
      return own.map[std::ranges::find(device.speakers, name) - device.speakers.begin()];
    });
    return labels;
  }
  if (pa_channel_map_can_balance(&own) != 0)
    return {PA_CHANNEL_POSITION_FRONT_LEFT, PA_CHANNEL_POSITION_FRONT_RIGHT};
  labels.resize(2);
  return labels;
}

bool comes_from_insert(const pa_sink_input_info& info) {
  const char* const node = pa_proplist_gets(info.proplist, "node.name");
  return pa_proplist_contains(info.proplist, pulse::kInsertProperty) == 1 ||
         (node != nullptr && std::string_view(node).starts_with(kVirtualOutputId));
}

template <class Info>
Device describe_device(const Info& info, Direction direction, const std::string& host,
                       const std::string& default_id) {
  Device device{.direction = direction,
                .name = info.description != nullptr ? info.description : info.name,
                .id = info.name,
                .host = host,
                .channels = info.sample_spec.channels,
                .rate_hz = static_cast<double>(info.sample_spec.rate),
                .is_default = default_id == info.name,
                .instance = info.index};
  for (size_t c = 0; device.channels > 2 && c < device.channels; ++c)
    device.speakers.emplace_back(speaker_at(info.channel_map.map[c]));
  device.channel_labels = stream_labels(info.channel_map, device);
  return device;
}

}  // namespace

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

std::optional<DeviceSearch> server_devices(PulseConnection& server) {
  std::string host;
  std::string default_input;
  std::string default_output;
  DeviceSearch found;
  std::vector<Device>& devices = found.devices;
  const bool answered = server.with_server_info([&](const pa_server_info& info) {
    host = is_pipewire(info) ? "PipeWire" : "PulseAudio";
    default_input = text_or_empty(info.default_source_name);
    default_output = text_or_empty(info.default_sink_name);
  }) && server.for_each(&pa_context_get_source_info_list, [&](const pa_source_info& info) {
    Device& device = devices.emplace_back(describe_device(info, Direction::kInput, host, default_input));
    if (host == "PipeWire" && std::ranges::any_of(device.channel_labels, is_aux))
      label_all_as_aux(device.channel_labels);
    device.is_monitor = info.monitor_of_sink != PA_INVALID_INDEX;
  }) && server.for_each(&pa_context_get_sink_info_list, [&](const pa_sink_info& info) {
    Device& device = devices.emplace_back(describe_device(info, Direction::kOutput, host, default_output));
    if (const pa_sink_port_info* port = info.active_port; port != nullptr && !is_bluetooth(device.id))
      device.port_name = port->description != nullptr ? port->description : port->name;
  }) && server.for_each(&pa_context_get_sink_input_info_list, [&](const pa_sink_input_info& info) {
    const char* const tag = pa_proplist_gets(info.proplist, kStreamTagProperty);
    for (const Device& device : devices) {
      if (device.direction != Direction::kOutput || device.instance != info.sink) continue;
      if (tag != nullptr) found.output_ids[tag] = device.id;
      if (comes_from_insert(info)) found.equalized_output_id = device.id;
    }
  });
  if (!answered) return std::nullopt;
  std::ranges::stable_sort(
      devices, {}, [](const Device& device) { return std::pair(device.direction, device.is_monitor); });
  return found;
}

}  // namespace twiddle
