#include "engine/engine.h"

#include <utility>

#include "engine/capture.h"
#include "engine/clock_bridge.h"
#include "engine/demo_feed.h"
#include "engine/demo_supply.h"
#include "engine/file_player.h"
#include "engine/probe_run.h"

namespace twiddle {
namespace {

/// For the generator's fade to pass through the largest buffer.
constexpr std::chrono::milliseconds kGeneratorLinger{600};

}  // namespace

Engine::Engine(std::shared_ptr<DeviceBackend> backend, Options options)
    : backend_(std::move(backend)),
      options_(std::move(options)),
      eq_(controls_->news),
      analysis_([this] { tell_news(); }),
      host_(backend_),
      herald_(controls_->news, [this](bool was_rung) { return announce_news(was_rung); }) {
  host_.add_listener(controls_->news);
  controls_->news->ring();  // The first search may be over already.
}

Engine::~Engine() {
  if (recording_) stop_recording();
  if (fade_last_probe()) return;
  const StreamStatus output = host_.status(Direction::kOutput);
  if (output.state != StreamStatus::State::kRunning) return;
  if (has_played_out()) return;
  ++controls_->stream_number;
  std::this_thread::sleep_for(
      std::chrono::duration<double>(std::min(2 * (kFadeSeconds + output.info.latency_seconds), 0.3)));
}

bool Engine::has_played_out() const {
  const std::lock_guard lock(mutex_);
  const std::shared_ptr<const Chain> chain = chain_.lock();
  return transport_->ended && !generator_holds_output_ && chain && chain->is_at_rest();
}

void Engine::set_route(const Route& route) {
  if (route == route_) return;
  const bool new_source =
      route.source != route_.source || (route.source == Source::kFile && route.queue() != route_.queue());
  const bool new_output = route.output_device != route_.output_device;

  // All that can fail comes before any change.
  std::shared_ptr<Transport> transport = new_source ? transport_for(route) : transport_;

  const std::lock_guard lock(mutex_);
  const Route before = std::exchange(route_, route);
  transport_ = std::move(transport);
  controls_->news->ring();
  if (probe_ && (new_source || new_output || route.input_device != before.input_device))
    probe_->fail("another source or device was chosen while measuring. Measure again.");
  if (probe_on_devices_) return;  // The streams follow the route when it lets go of them.
  const bool reopens_both =
      new_source || route.buffer_seconds() != before.buffer_seconds() || route.plays() != before.plays();
  if (reopens_both || route.input_device != before.input_device ||
      route.opens_input() != before.opens_input())
    request_input();
  if (reopens_both || new_output || route.monitored_channel != before.monitored_channel) request_output();
}

std::shared_ptr<Transport> Engine::transport_for(const Route& route) const {
  auto transport =
      route.source == Source::kFile ? transport_of_queue(route.queue()) : std::make_shared<Transport>();
  transport->looping = transport_->looping.load();
  return transport;
}

void Engine::push_system_sound(const SoundLayout& layout, std::span<const float> before,
                               std::span<const float> after) {
  std::unique_lock lock(mutex_);
  if (route_.source != Source::kSystem || !options_.analyses) return;
  const bool is_new = !system_before_ || system_before_->layout() != layout;
  if (is_new) {
    system_before_ = feed_analysis(layout);
    system_after_ = std::make_shared<StreamFeed>(layout, nullptr);
  }
  analysis_.set_after_eq(system_after_);
  system_after_->write(after);
  system_before_->write(before);
  lock.unlock();
  if (is_new)
    eq_.attach(layout, layout.frames_in(kFeedBatchSeconds));  // So that the curve is drawn as it plays.
}

void Engine::set_denoiser(const DenoiseSettings& settings) {
  if (denoiser_.set(settings)) controls_->news->ring();
}

void Engine::set_volume_db(double volume_db) {
  controls_->volume = volume_db > kSilenceDb ? static_cast<float>(db_to_amplitude(volume_db)) : 0;
}

void Engine::set_generator(const GeneratorSettings& settings) {
  const bool was_on = std::exchange(generator_, settings).is_on;
  controls_->generator.set(settings);
  if (settings.is_on == was_on) return;
  const std::lock_guard lock(mutex_);
  const bool had_output = needs_output();
  generator_holds_output_ = true;
  generator_faded_at_ = settings.is_on ? std::nullopt : std::optional(Clock::now() + kGeneratorLinger);
  if (!had_output) request_output();
  host_.rouse();
  controls_->news->ring();
}

void Engine::play() {
  if (transport_->playing) return;
  transport_->play();
  host_.rouse();
  controls_->news->ring();
}

void Engine::pause() {
  if (transport_->playing.exchange(false)) controls_->news->ring();
}

void Engine::seek(double seconds) {
  transport_->seek(std::max(0.0, seconds));
  controls_->news->ring();
}

void Engine::go_to_track(size_t track) {
  if (track >= transport_->files.size()) return;
  transport_->seek(track, 0);
  controls_->news->ring();
}

void Engine::set_looping(bool looping) {
  if (transport_->looping.exchange(looping) != looping) controls_->news->ring();
}

void Engine::start_recording(const std::filesystem::path& path) {
  const std::optional<SoundLayout> source = analysis_.source_layout();
  if (!source) throw std::runtime_error("there is no sound to record. Choose a source that works.");
  stop_recording();
  recording_ = std::make_shared<Recording>(
      path, *source,
      Recording::Options{analysis_.settings().channel, time_if_input_is_away(), controls_->news});
  dropouts_before_recording_ = source_dropouts();
  analysis_.set_recording(recording_);
  controls_->news->ring();
}

RecordingState Engine::stop_recording() {
  const std::shared_ptr<Recording> ended = std::exchange(recording_, nullptr);
  if (!ended) return {};
  analysis_.set_recording(nullptr);
  ended->stop(time_if_input_is_away());
  past_uncounted_gaps_ += uncounted_gaps(ended->state());
  controls_->news->ring();
  return ended->state();
}

std::optional<double> Engine::time_if_input_is_away() const {
  if (route_.source != Source::kInput ||
      host_.status(Direction::kInput).state == StreamStatus::State::kRunning)
    return std::nullopt;
  return backend_->now_seconds();
}

uint64_t Engine::source_dropouts() const {
  const std::lock_guard lock(mutex_);
  return host_.status(Direction::kInput).dropouts + past_overruns_ +
         (source_feed_ ? source_feed_->overruns() : 0);
}

/// Every gap is a dropout, but most have been counted where they arose.
uint64_t Engine::uncounted_gaps(const RecordingState& recording) const {
  return recording.gap_count -
         std::min<uint64_t>(recording.gap_count, source_dropouts() - dropouts_before_recording_);
}

void Engine::request_input() {
  const uint64_t number = ++input_number_;
  live_tap_.reset();
  system_before_.reset();
  analysis_.set_source(route_.source == Source::kDemo && options_.analyses ? std::make_shared<DemoFeed>()
                                                                           : nullptr);
  if (probe_on_devices_) return request_for_probe(Direction::kInput, number);
  if (!route_.opens_input()) return host_.request(Direction::kInput, std::nullopt);
  host_.request(Direction::kInput, StreamRequest{route_.input_device, route_.buffer_seconds(),
                                                 [this, number](const StreamInfo& info) {
                                                   return connect_input(number, info);
                                                 }});
}

void Engine::request_output() {
  const uint64_t number = ++controls_->stream_number;
  analysis_.set_after_eq(nullptr);
  file_feeds_.reset();
  if (probe_on_devices_) return request_for_probe(Direction::kOutput, number);
  if (!needs_output()) return host_.request(Direction::kOutput, std::nullopt);
  host_.request(Direction::kOutput, StreamRequest{route_.output_device, route_.buffer_seconds(),
                                                  [this, number](const StreamInfo& info) {
                                                    return connect_output(number, info);
                                                  }});
}

std::shared_ptr<StreamFeed> Engine::feed_analysis(const SoundLayout& layout) {
  analyse(std::make_shared<StreamFeed>(layout, analysis_.wakeup()));
  return source_feed_;
}

void Engine::analyse(std::shared_ptr<StreamFeed> feed) {
  if (source_feed_) past_overruns_ += source_feed_->overruns();
  past_overruns_ -= feed->overruns();  // A file's feed can come back.
  source_feed_ = std::move(feed);
  analysis_.set_source(source_feed_);
}

void Engine::analyse_heard_file() {
  std::shared_ptr<StreamFeed> heard = file_feeds_ ? file_feeds_->heard() : nullptr;
  if (heard && heard != source_feed_) analyse(std::move(heard));
}

void Engine::name_output(const StreamInfo& output) {
  const std::shared_ptr<const DeviceSearch> search = host_.last_search();
  if (!search || output.device_id != connected_output_id_) return;  // The status may be of the stream before.
  set_output_name(heard_output_name(output, *search));
}

/// While nothing plays, the curve is drawn for the output that would.
void Engine::name_idle_output() {
  const std::shared_ptr<const DeviceSearch> search = host_.last_search();
  if (!search) return;
  try {
    set_output_name(find_device(search->devices, Direction::kOutput, route_.output_device).name_with_port());
  } catch (const NoSuchDevice&) {  // NOLINT(bugprone-empty-catch): playing reports that.
  }
}

void Engine::set_output_name(std::string name) {
  if (name == output_name_) return;
  output_name_ = std::move(name);
  eq_.set_device(output_name_);
}

std::shared_ptr<AudioCallback> Engine::connect_input(uint64_t number, const StreamInfo& info) {
  const std::lock_guard lock(mutex_);
  if (number != input_number_) return std::make_shared<Capture>(*backend_, nullptr);
  if (route_.passes_live_sound()) {
    live_tap_ = std::make_shared<Tap>(info.format);
    request_output();  // The chain's channels and the converter's ratio follow the input.
  }
  return std::make_shared<Capture>(*backend_, options_.analyses ? feed_analysis(info.format) : nullptr,
                                   live_tap_);
}

std::shared_ptr<AudioCallback> Engine::connect_output(uint64_t number, const StreamInfo& info) {
  std::unique_lock lock(mutex_);
  const Route route = route_;
  const std::shared_ptr<Transport> transport = transport_;
  const std::shared_ptr<Tap> live_tap = live_tap_;
  connected_output_id_ = info.device_id;
  name_output(info);
  lock.unlock();

  const double rate_hz = info.format.rate_hz;
  Playback::Parts parts{.output = info.format, .controls = controls_, .stream_number = number};
  controls_->bridge_delay_seconds = 0;
  std::shared_ptr<FileFeeds> file_feeds;  // Live sound is analysed as the input gives it, never resampled.
  if (route.source == Source::kFile) {
    if (options_.analyses) file_feeds = std::make_shared<FileFeeds>(analysis_.wakeup());
    parts.supply = std::make_shared<FilePlayer>(info.format, transport, controls_, file_feeds);
  } else if (route.passes_live_sound() && live_tap) {
    parts.supply = std::make_shared<ClockBridge>(
        live_tap, ClockBridge::Options{rate_hz, route.buffer_seconds(), route.monitored_channel}, controls_);
  } else if (route.plays() && route.source == Source::kDemo) {
    parts.supply = std::make_shared<DemoSupply>(rate_hz);
  }
  if (!parts.supply) return std::make_shared<Playback>(std::move(parts));
  const SoundLayout& layout = info.format;
  parts.chain = std::make_shared<Chain>(
      layout, std::vector{denoiser_.attach(layout), eq_.attach(layout, info.typical_call_frames)});

  lock.lock();
  chain_ = parts.chain;
  if (options_.analyses && number == controls_->stream_number) {
    file_feeds_ = file_feeds;
    analyse_heard_file();
    parts.after_chain = std::make_shared<StreamFeed>(layout, nullptr);
    analysis_.set_after_eq(parts.after_chain);
  }
  return std::make_shared<Playback>(std::move(parts));
}

void Engine::tell_news() const {
  if (options_.on_news) options_.on_news();
}

/// Passes on the rings of threads that may not call out, and minds what only time changes.
Rest Engine::announce_news(bool was_rung) {
  Rest rest = release_generators_output();
  watch_probe();
  const StreamStatus input = host_.status(Direction::kInput);
  const StreamStatus output = host_.status(Direction::kOutput);
  std::unique_lock lock(mutex_);
  analyse_heard_file();
  if (output.is_open()) {
    name_output(output.info);
  } else if (!needs_output()) {
    name_idle_output();
  }
  const bool is_probing = probe_on_devices_ != nullptr;
  lock.unlock();
  const StreamSigns signs{input.state, output.state, input.dropouts + output.dropouts};
  if (std::exchange(announced_signs_, signs) != signs || was_rung) tell_news();
  if (input.is_open() || output.is_open() || is_probing)
    rest = std::min(rest.value_or(kWatchdogSeconds), kWatchdogSeconds);
  return rest;
}

Rest Engine::release_generators_output() {
  const std::lock_guard lock(mutex_);
  if (!generator_faded_at_) return kUntilWoken;
  const double seconds_left = std::chrono::duration<double>(*generator_faded_at_ - Clock::now()).count();
  if (seconds_left > 0) return seconds_left;
  generator_faded_at_.reset();
  generator_holds_output_ = false;
  if (!needs_output()) request_output();
  return kUntilWoken;
}

EngineState Engine::state() const {
  EngineState state{.route = route_,
                    .input = host_.status(Direction::kInput),
                    .output = host_.status(Direction::kOutput),
                    .output_clip_count = controls_->clip_count,
                    .transport = transport_->state(),
                    .eq = eq_.state(),
                    .analysis = analysis_.snapshot()};
  if (const std::shared_ptr<const DeviceSearch> search = host_.last_search()) {
    state.devices = {search, &search->devices};
    state.server_problem = search->server_problem;
  }
  state.dropouts = source_dropouts() + state.output.dropouts + controls_->underruns + past_uncounted_gaps_;
  if (recording_) {
    state.recording = recording_->state();
    state.dropouts += uncounted_gaps(*state.recording);
  }

  state.delay_seconds = state.input.info.latency_seconds;
  const std::lock_guard lock(mutex_);
  state.output_name = output_name_;
  if (probe_) state.probe = probe_->state();
  if (const std::shared_ptr<const Chain> chain = chain_.lock();
      chain && state.output.has_run && route_.plays()) {
    state.delay_seconds += controls_->bridge_delay_seconds + chain->delay_frames() / chain->layout().rate_hz +
                           state.output.info.latency_seconds;
    state.is_delay_measured = !route_.passes_live_sound() || controls_->bridge_delay_seconds > 0;
  }
  return state;
}

}  // namespace twiddle
