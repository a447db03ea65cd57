#include "engine/engine.h"

#include <utility>

#include "engine/capture.h"
#include "engine/file_player.h"

namespace twiddle {
namespace {

/// Buffer sizes are counted at this rate, so that they mean the same delay on any device.
constexpr double kBufferRateHz = 48000;
constexpr size_t kDefaultBufferFrames = 1024;

bool needs_output(const Route& route) {
  return route.source == Source::kFile || route.generates;
}

double buffer_seconds(const Route& route) {
  return route.buffer_frames.value_or(kDefaultBufferFrames) / kBufferRateHz;
}

}  // namespace

Engine::Engine(bool analyses) : analyses_(analyses) {}

Engine::~Engine() {
  const StreamStatus output = host_.status(Direction::kOutput);
  if (output.state != StreamStatus::State::kRunning) return;
  controls_->fading_out = true;
  std::this_thread::sleep_for(
      std::chrono::duration<double>(std::min(2 * (kFadeSeconds + output.info.latency_seconds), 0.3)));
}

template <class Action>
void Engine::while_route_holds(const Route& route, const Action& action) {
  const std::lock_guard lock(route_mutex_);
  if (route.source == route_.source && route.file == route_.file) action();
}

void Engine::set_route(const Route& route) {
  if (route == route_) return;
  const bool new_source = route.source != route_.source || route.file != route_.file;
  if (new_source) {
    auto transport = std::make_shared<Transport>();
    if (route.source == Source::kFile) {
      const AudioInfo info = AudioReader(route.file).info();
      transport->duration_seconds = info.expected_frames.value_or(0) / info.format.rate_hz;
    }
    transport->looping = transport_->looping.load();
    transport_ = std::move(transport);
  }
  const std::lock_guard lock(route_mutex_);
  const Route before = std::exchange(route_, route);
  const bool new_buffer = route.buffer_frames != before.buffer_frames;
  if (new_source || new_buffer || route.input_device != before.input_device) request_input();
  if (new_source || new_buffer || route.output_device != before.output_device ||
      needs_output(route) != needs_output(before))
    request_output();
}

void Engine::request_input() {
  if (route_.source != Source::kFile)
    analysis_.set_source(route_.source == Source::kDemo ? std::make_shared<DemoFeed>() : nullptr);
  if (route_.source != Source::kInput) {
    host_.request(Direction::kInput, std::nullopt);
    return;
  }
  const auto connect = [this, route = route_](const StreamInfo& info) {
    const auto tap = std::make_shared<Tap>(info.format);
    while_route_holds(route, [&] { analysis_.set_source(tap); });
    return std::make_shared<Capture>(std::vector{tap});
  };
  host_.request(Direction::kInput, StreamRequest{route_.input_device, buffer_seconds(route_), connect});
}

void Engine::request_output() {
  analysis_.set_after_eq(nullptr);
  if (!needs_output(route_)) {
    host_.request(Direction::kOutput, std::nullopt);
    return;
  }
  if (route_.source == Source::kFile) analysis_.set_source(nullptr);
  const auto connect = [this, route = route_, transport = transport_](const StreamInfo& info) {
    return connect_output(route, transport, info);
  };
  host_.request(Direction::kOutput, StreamRequest{route_.output_device, buffer_seconds(route_), connect});
}

std::shared_ptr<AudioCallback> Engine::connect_output(const Route& route,
                                                      const std::shared_ptr<Transport>& transport,
                                                      const StreamInfo& info) {
  if (route.source != Source::kFile)
    return std::make_shared<Playback>(Playback::Parts{info.format, controls_});
  AudioReader reader(route.file);
  Playback::Parts parts{.output = info.format, .controls = controls_, .speakers = reader.info().speakers};
  parts.equalizer = eq_.attach(info.format.rate_hz, parts.speakers, info.typical_call_frames);
  parts.supply = std::make_shared<FilePlayer>(std::move(reader), info.format.rate_hz, transport, controls_);
  if (analyses_) {
    const StreamFormat format{info.format.rate_hz, parts.speakers.size()};
    parts.before_eq = std::make_shared<Tap>(format);
    parts.after_eq = std::make_shared<Tap>(format);
    while_route_holds(route, [&] {
      analysis_.set_source(parts.before_eq);
      analysis_.set_after_eq(parts.after_eq);
    });
  }
  return std::make_shared<Playback>(std::move(parts));
}

EngineStatus Engine::status() const {
  EngineStatus status{.input = host_.status(Direction::kInput), .output = host_.status(Direction::kOutput)};
  status.dropouts =
      status.input.dropouts + status.output.dropouts + controls_->underruns + analysis_.snapshot().overruns;
  status.output_clip_count = controls_->clip_count;
  status.delay_seconds = status.input.info.latency_seconds + status.output.info.latency_seconds;
  if (const auto report = eq_.state().report; report && status.output.has_run) {
    status.delay_seconds += report->delay_frames / status.output.info.format.rate_hz;
  }
  return status;
}

}  // namespace twiddle
