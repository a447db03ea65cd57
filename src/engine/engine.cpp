#include "engine/engine.h"

#include <utility>

#include "engine/capture.h"
#include "engine/clock_bridge.h"
#include "engine/demo_supply.h"
#include "engine/file_player.h"

namespace twiddle {
namespace {

/// Buffer sizes are counted at this rate, so that they mean the same delay on any device.
constexpr double kBufferRateHz = 48000;
constexpr size_t kUsualBufferFrames = 1024;

/// Someone who hears themselves needs little delay more than safety from a busy computer.
constexpr size_t kMonitorBufferFrames = 480;

double buffer_seconds(const Route& route) {
  const bool hears_self = route.source == Source::kInput && route.monitors;
  return route.buffer_frames.value_or(hears_self ? kMonitorBufferFrames : kUsualBufferFrames) / kBufferRateHz;
}

bool needs_output(const Route& route) {
  return route.plays() || route.generates;
}

}  // namespace

Engine::Engine(bool analyses) : analyses_(analyses) {}

Engine::Engine(std::shared_ptr<DeviceBackend> /*backend*/, Options options) : analyses_(options.analyses) {}

void Engine::set_analysis(const AnalysisSettings& settings) {
  analysis_settings_ = settings;
  analysis_.configure(settings);
}

void Engine::set_volume_db(double volume_db) {
  controls_->volume = volume_db > kSilenceDb ? static_cast<float>(db_to_amplitude(volume_db)) : 0;
}

void Engine::set_generator(const GeneratorSettings& settings) {
  controls_->generator.waveform = settings.waveform;
  controls_->generator.frequency_hz = settings.frequency_hz;
  controls_->generator.amplitude = static_cast<float>(db_to_amplitude(settings.level_db));
  controls_->generator.is_on = settings.is_on;
  const std::lock_guard lock(mutex_);
  if (settings.is_on && !std::exchange(generates_, true) && !needs_output(route_)) request_output();
}

void Engine::start_recording(const std::filesystem::path& path) {
  const ChannelPicker picker(analysis_.snapshot().format, analysis_settings_.channel);
  recording_ = std::make_shared<Recording>(path, picker.format());
  analysis_.set_recording(recording_);
}

RecordingState Engine::stop_recording() {
  const std::shared_ptr<Recording> ended = std::move(recording_);
  if (!ended) return {};
  analysis_.set_recording(nullptr);
  ended->stop();
  return {ended->path(), ended->seconds(), ended->problem()};
}

EngineState Engine::state() const {
  const EngineStatus streams = status();
  const Transport::Remarks remarks = transport_->remarks();
  EngineState state{
      .route = route_,
      .input = streams.input,
      .output = streams.output,
      .delay_seconds = streams.delay_seconds,
      .dropouts = streams.dropouts,
      .output_clip_count = streams.output_clip_count,
      .transport = {transport_->playing, transport_->looping, transport_->ended, transport_->position_seconds,
                    transport_->duration_seconds, remarks.failure, remarks.warnings},
      .eq = eq_.state(),
      .analysis = analysis_.snapshot(),
      .server_problem = host_.server_problem()};
  if (recording_) state.recording = {recording_->path(), recording_->seconds(), recording_->problem()};
  if (auto devices = host_.devices()) state.devices = std::make_shared<const std::vector<Device>>(*devices);
  return state;
}

Engine::~Engine() {
  const StreamStatus output = host_.status(Direction::kOutput);
  if (output.state != StreamStatus::State::kRunning) return;
  controls_->fading_out = true;
  std::this_thread::sleep_for(
      std::chrono::duration<double>(std::min(2 * (kFadeSeconds + output.info.latency_seconds), 0.2)));
}

std::shared_ptr<Transport> Engine::transport_for(const Route& route) const {
  auto transport = std::make_shared<Transport>();
  transport->looping = transport_->looping.load();
  if (route.source == Source::kFile) {
    const AudioInfo info = AudioReader(route.file).info();
    transport->duration_seconds = info.expected_frames.value_or(0) / info.format.rate_hz;
  }
  return transport;
}

std::unique_ptr<SystemRouter> Engine::start_router(const Route& route) {
  return std::make_unique<SystemRouter>(route.output_device, [this](const std::string& output_id) {
    const std::lock_guard lock(mutex_);
    const bool is_first = std::exchange(system_output_, output_id).empty();
    if (route_.source != Source::kSystem) return;
    if (is_first) request_input();
    request_output();
  });
}

void Engine::set_route(const Route& route) {
  if (route == route_) return;
  const bool new_source = route.source != route_.source || route.file != route_.file;
  const bool new_output = route.output_device != route_.output_device;
  std::shared_ptr<Transport> transport = new_source ? transport_for(route) : transport_;
  if (new_source || new_output) {
    router_.reset();
    system_output_.clear();
    if (route.source == Source::kSystem) router_ = start_router(route);
  }
  const std::lock_guard lock(mutex_);
  const Route before = std::exchange(route_, route);
  transport_ = std::move(transport);
  const bool reopens_both =
      new_source || buffer_seconds(route) != buffer_seconds(before) || route.plays() != before.plays();
  if (reopens_both || route.input_device != before.input_device) request_input();
  if (reopens_both || new_output || needs_output(route) != needs_output(before) ||
      route.monitored_channel != before.monitored_channel)
    request_output();
}

void Engine::request_input() {
  const uint64_t number = ++input_number_;
  live_tap_.reset();
  analysis_.set_source(route_.source == Source::kDemo && analyses_ ? std::make_shared<DemoFeed>() : nullptr);
  const bool from_system = route_.source == Source::kSystem && !system_output_.empty();
  if (route_.source != Source::kInput && !from_system) return host_.request(Direction::kInput, std::nullopt);
  host_.request(Direction::kInput,
                StreamRequest{from_system ? std::string(kVirtualOutputId) + ".monitor" : route_.input_device,
                              buffer_seconds(route_), [this, number](const StreamInfo& info) {
                                return connect_input(number, info);
                              }});
}

void Engine::request_output() {
  const uint64_t number = ++output_number_;
  analysis_.set_after_eq(nullptr);
  const bool from_system = route_.source == Source::kSystem;
  if (!(needs_output(route_) || generates_) || (from_system && system_output_.empty()))
    return host_.request(Direction::kOutput, std::nullopt);
  host_.request(
      Direction::kOutput,
      StreamRequest{from_system ? system_output_ : route_.output_device, buffer_seconds(route_),
                    [this, number](const StreamInfo& info) { return connect_output(number, info); }});
}

std::shared_ptr<AudioCallback> Engine::connect_input(uint64_t number, const StreamInfo& info) {
  const std::lock_guard lock(mutex_);
  std::vector<std::shared_ptr<Tap>> taps;
  if (number == input_number_ && analyses_)
    analysis_.set_source(taps.emplace_back(std::make_shared<Tap>(info.format)));
  if (number == input_number_ && route_.passes_live_sound()) {
    live_tap_ = taps.emplace_back(std::make_shared<Tap>(info.format));
    request_output();  // The equalizer's channels and the converter's ratio follow the input.
  }
  return std::make_shared<Capture>(std::move(taps));
}

std::shared_ptr<AudioCallback> Engine::connect_output(uint64_t number, const StreamInfo& info) {
  std::unique_lock lock(mutex_);
  const Route route = route_;
  const std::shared_ptr<Transport> transport = transport_;
  const std::shared_ptr<Tap> live_tap = live_tap_;
  lock.unlock();

  const double rate_hz = info.format.rate_hz;
  Playback::Parts parts{.output = info.format, .controls = controls_};
  controls_->bridge_delay_seconds = 0;
  if (route.source == Source::kFile) {
    AudioReader reader(route.file);
    parts.speakers = reader.info().speakers;
    parts.supply = std::make_shared<FilePlayer>(std::move(reader), rate_hz, transport, controls_);
  } else if (route.passes_live_sound() && live_tap) {
    auto bridge = std::make_shared<ClockBridge>(
        live_tap, ClockBridge::Options{rate_hz, buffer_seconds(route), route.monitored_channel}, controls_);
    parts.speakers = default_speakers(bridge->channels());
    parts.supply = std::move(bridge);
  } else if (route.plays() && route.source == Source::kDemo) {
    parts.speakers = default_speakers(1);
    parts.supply = std::make_shared<DemoSupply>(rate_hz, controls_);
  }
  if (parts.supply) parts.equalizer = eq_.attach(rate_hz, parts.speakers, info.typical_call_frames);

  lock.lock();
  if (parts.supply && analyses_ && number == output_number_) {
    // Live sound is analysed as the input gives it, never resampled.
    const StreamFormat format{rate_hz, parts.speakers.size()};
    if (route.source == Source::kFile) analysis_.set_source(parts.before_eq = std::make_shared<Tap>(format));
    analysis_.set_after_eq(parts.after_eq = std::make_shared<Tap>(format));
  }
  return std::make_shared<Playback>(std::move(parts));
}

EngineStatus Engine::status() const {
  EngineStatus status{.input = host_.status(Direction::kInput), .output = host_.status(Direction::kOutput)};
  if (const std::string problem = router_ ? router_->problem() : ""; !problem.empty()) {
    status.input.state = StreamStatus::State::kFailed;
    status.input.problem = problem;
  }
  status.dropouts =
      status.input.dropouts + status.output.dropouts + controls_->underruns + analysis_.snapshot().overruns;
  status.output_clip_count = controls_->clip_count;
  status.delay_seconds = status.input.info.latency_seconds;
  if (const auto report = eq_.state().report; report && status.output.has_run && route_.plays()) {
    status.delay_seconds += controls_->bridge_delay_seconds +
                            report->delay_frames / status.output.info.format.rate_hz +
                            status.output.info.latency_seconds;
  }
  return status;
}

}  // namespace twiddle
