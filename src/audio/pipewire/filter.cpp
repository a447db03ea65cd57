#include "audio/pipewire/filter.h"

#include <fmt/core.h>
#include <unistd.h>

#include <array>
#include <cmath>
#include <cstring>
#include <utility>

namespace twiddle::pipewire {
namespace {

/// PW_STREAM_FLAG_ASYNC, which older headers lack. Without it a newer library gives the sink one buffer, and
/// every other cycle is silent.
constexpr int kBuffersReturnLater = 1 << 10;

uint32_t channel_named(std::string_view name) {
  if (name.starts_with("AUX"))
    return SPA_AUDIO_CHANNEL_START_Aux + std::strtoul(std::string(name.substr(3)).c_str(), nullptr, 10);
  for (const spa_type_info* type = spa_type_audio_channel; type->name != nullptr; ++type) {
    if (name == std::strrchr(type->name, ':') + 1) return type->type;
  }
  return SPA_AUDIO_CHANNEL_UNKNOWN;
}

/// What both halves say of themselves.
pw_properties* shared_properties(const Sink& sink, std::string_view name, const std::string& group) {
  pw_properties* properties = pw_properties_new_string(
      "media.type = Audio  node.virtual = true  resample.disable = true  state.restore-props = false "
      "state.restore-target = false  application.name = Twiddle  media.name = \"Twiddle equalizer\" "
      "node.description = \"Twiddle equalizer\"");
  if (properties == nullptr) throw std::bad_alloc();
  std::string positions;
  for (const std::string& channel : sink.channels) positions += (positions.empty() ? "" : ",") + channel;
  pw_properties_set(properties, PW_KEY_NODE_NAME, std::string(name).c_str());
  pw_properties_set(properties, PW_KEY_NODE_GROUP, group.c_str());
  pw_properties_set(properties, PW_KEY_NODE_LINK_GROUP, group.c_str());
  pw_properties_set(properties, PW_KEY_AUDIO_CHANNELS, std::to_string(sink.channels.size()).c_str());
  pw_properties_set(properties, "audio.position", positions.c_str());
  return properties;
}

void add_properties(pw_properties* properties, const std::string& text) {
  pw_properties_update_string(properties, text.data(), text.size());
}

std::span<const float> filled_part(const pw_buffer* buffer) {
  if (buffer == nullptr || buffer->buffer->datas[0].data == nullptr) return {};
  const spa_data& data = buffer->buffer->datas[0];
  const uint32_t offset = std::min(data.chunk->offset, data.maxsize);
  return {static_cast<const float*>(data.data) + offset / sizeof(float),
          std::min(data.chunk->size, data.maxsize - offset) / sizeof(float)};
}

}  // namespace

Filter::Filter(pw_core* core, Sink sink, std::shared_ptr<InsertProcessor> processor, bool fades_in,
               std::function<void()> ring)
    : sink_(std::move(sink)),
      ring_(std::move(ring)),
      cycle_(std::move(processor), sink_.output.layout, fades_in),
      rate_hz_(sink_.output.layout.rate_hz) {
  static std::atomic<unsigned> count{0};
  const std::string group = fmt::format("twiddle-{}-{}", ::getpid(), ++count);

  pw_properties* playback = shared_properties(sink_, kPlaybackNodeName, group);
  add_properties(playback,
                 "media.class = Stream/Output/Audio  node.passive = true  node.dont-reconnect = true "
                 "node.dont-move = true  node.dont-fallback = true  stream.dont-remix = true "
                 "target.object = " +
                     sink_.serial);
  connect(core, output_, playback, PW_DIRECTION_OUTPUT, PW_STREAM_FLAG_AUTOCONNECT | PW_STREAM_FLAG_TRIGGER);

  pw_properties* capture = shared_properties(sink_, kVirtualOutputId, group);
  add_properties(
      capture,
      "media.class = Audio/Sink  priority.session = -1  filter.smart = true  filter.smart.targetable = true");
  connect(core, input_, capture, PW_DIRECTION_INPUT, kBuffersReturnLater);
  has_both_halves_ = true;
}

Filter::~Filter() {
  // Neither may run once the other is gone.
  for (const Half* half : {&input_, &output_}) pw_stream_disconnect(half->stream.get());
  for (Half* half : {&input_, &output_}) half->stream.reset();
}

void Filter::connect(pw_core* core, Half& half, pw_properties* properties, pw_direction direction,
                     int flags) {
  static const pw_stream_events kEvents{
      .version = PW_VERSION_STREAM_EVENTS,
      .state_changed =
          [](void* data, pw_stream_state, pw_stream_state state, const char*) {
            Half& self = *static_cast<Half*>(data);
            if (state == PW_STREAM_STATE_ERROR || (state == PW_STREAM_STATE_UNCONNECTED && self.has_started))
              self.owner->is_broken_ = true;
            self.has_started = true;
            self.owner->ring_();
          },
      .io_changed =
          [](void* data, uint32_t id, void* area, uint32_t) {
            Half& self = *static_cast<Half*>(data);
            if (id == SPA_IO_Position && &self == &self.owner->output_)
              self.owner->position_ = static_cast<const spa_io_position*>(area);
          },
      .param_changed =
          [](void* data, uint32_t id, const spa_pod* parameter) {
            Half& self = *static_cast<Half*>(data);
            if (id == SPA_PARAM_Latency) self.owner->take_latency(self, parameter);
          },
      .process =
          [](void* data) {
            const Half& self = *static_cast<Half*>(data);
            if (&self == &self.owner->input_) {
              pw_stream_trigger_process(self.owner->output_.stream.get());
            } else {
              self.owner->on_cycle();
            }
          }};
  half.owner = this;
  half.stream.reset(pw_stream_new(core, "Twiddle equalizer", properties));
  if (!half.stream) throw std::runtime_error("PipeWire refuses a new stream");
  pw_stream_add_listener(half.stream.get(), &half.hook, &kEvents, &half);

  // With no rate, and no resampler, the sound passes at whatever rate the graph runs.
  spa_audio_info_raw format{.format = SPA_AUDIO_FORMAT_F32,
                            .channels = static_cast<uint32_t>(sink_.channels.size())};
  std::ranges::transform(sink_.channels, std::begin(format.position), &channel_named);
  std::array<uint8_t, 1024> room{};
  spa_pod_builder builder{};
  spa_pod_builder_init(&builder, room.data(), room.size());
  const spa_pod* parameter = spa_format_audio_raw_build(&builder, SPA_PARAM_EnumFormat, &format);
  flags |= PW_STREAM_FLAG_MAP_BUFFERS | PW_STREAM_FLAG_RT_PROCESS;
  if (pw_stream_connect(half.stream.get(), direction, PW_ID_ANY, static_cast<pw_stream_flags>(flags),
                        &parameter, 1) < 0)
    throw std::runtime_error("PipeWire refuses a new stream. Is its adapter module installed?");
}

bool Filter::is_ready(const Graph& graph) const {
  const Id input = pw_stream_get_node_id(input_.stream.get());
  const auto is_input_port = [&](const auto& entry) { return entry.second.node == input; };
  return is_linked(graph, pw_stream_get_node_id(output_.stream.get()), sink_.id) &&
         std::ranges::any_of(graph.input_ports, is_input_port);
}

void Filter::attend() {
  const FilterCycle::News news = cycle_.news();
  if (std::exchange(rate_hz_, news.rate_hz) != news.rate_hz) cycle_.processor().set_rate(rate_hz_);
  if (const double delay = cycle_.processor().delay_seconds();
      std::exchange(delay_seconds_, delay) != delay) {
    pass_latency(output_, input_);
    pass_latency(input_, output_);
  }
  // The graph stops with the last program, which would cut the sound that the filter still holds.
  if (std::exchange(keeps_graph_going_, !news.is_at_rest) == news.is_at_rest) {
    // PipeWire 1.4 looks at its graph again only for the second, whose values are too large to mean anything.
    const std::array<spa_dict_item, 2> items{
        {{PW_KEY_NODE_ALWAYS_PROCESS, keeps_graph_going_ ? "true" : "false"},
         {PW_KEY_NODE_MAX_LATENCY, keeps_graph_going_ ? "3/1" : "2/1"}}};
    const spa_dict change{.n_items = items.size(), .items = items.data()};
    pw_stream_update_properties(input_.stream.get(), &change);
  }
}

void Filter::take_latency(Half& half, const spa_pod* parameter) {
  spa_latency_info latency{};
  const spa_direction far_side = &half == &output_ ? SPA_DIRECTION_INPUT : SPA_DIRECTION_OUTPUT;
  if (parameter == nullptr || spa_latency_parse(parameter, &latency) < 0 || latency.direction != far_side)
    return;
  half.latency = latency;
  pass_latency(half, &half == &output_ ? input_ : output_);
}

/// Tells those on one side how far it is to the other side's end, so that video stays in step.
void Filter::pass_latency(const Half& from, const Half& to) const {
  if (!to.stream || !delay_seconds_) return;
  spa_latency_info latency = from.latency.value_or(
      spa_latency_info{.direction = &from == &output_ ? SPA_DIRECTION_INPUT : SPA_DIRECTION_OUTPUT});
  latency.min_ns += std::llround(*delay_seconds_ * 1e9);
  latency.max_ns += std::llround(*delay_seconds_ * 1e9);
  std::array<uint8_t, 512> room{};
  spa_pod_builder builder{};
  spa_pod_builder_init(&builder, room.data(), room.size());
  const spa_pod* parameter = spa_latency_build(&builder, SPA_PARAM_Latency, &latency);
  pw_stream_update_params(to.stream.get(), &parameter, 1);
}

void Filter::on_cycle() noexcept {
  const spa_io_position* position = position_;
  if (position == nullptr || !has_both_halves_) return;
  pw_buffer* in = nullptr;
  while (pw_buffer* newer = pw_stream_dequeue_buffer(input_.stream.get())) {  // A backlog would be a delay.
    if (in != nullptr) pw_stream_queue_buffer(input_.stream.get(), in);
    in = newer;
  }
  if (pw_buffer* out = pw_stream_dequeue_buffer(output_.stream.get())) {
    const spa_data& data = out->buffer->datas[0];
    const size_t frame_bytes = sink_.channels.size() * sizeof(float);
    const std::span<const float> given = filled_part(in);
    const size_t wanted_frames = given.empty() ? position->clock.duration : given.size_bytes() / frame_bytes;
    const size_t bytes =
        data.data != nullptr ? std::min(wanted_frames, data.maxsize / frame_bytes) * frame_bytes : 0;
    const bool has_news =
        cycle_.run(given, {static_cast<float*>(data.data), bytes / sizeof(float)},
                   {position->clock.id, position->clock.rate.denom, position->clock.position});
    *data.chunk = {.size = static_cast<uint32_t>(bytes), .stride = static_cast<int32_t>(frame_bytes)};
    pw_stream_queue_buffer(output_.stream.get(), out);
    if (has_news) ring_();
  }
  if (in != nullptr) pw_stream_queue_buffer(input_.stream.get(), in);
}

}  // namespace twiddle::pipewire
