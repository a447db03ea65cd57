#include "model/sound_control.h"

#include <fmt/core.h>

#include <utility>

#include "base/output_file.h"

namespace twiddle {
namespace {

constexpr double kMutedAfterSeconds = 2.5;
constexpr double kTrackIsUnderWaySeconds = 3;

}  // namespace

void SoundControl::start(Route route) {
  const Preferences& preferences = settings_.preferences();
  const bool names_input = !route.input_device.empty();
  if (!names_input) route.input_device = preferences.input_device;
  if (route.output_device.empty()) route.output_device = preferences.output_device;
  if (!route.buffer_frames) route.buffer_frames = preferences.buffer_frames;
  set_route(route);
  may_fall_back_ = route.source == Source::kInput && !names_input;
  if (route.source == Source::kFile) settings_.remember_file(engine_.state().transport.file);
}

void SoundControl::set_route(Route route) {
  const Route& before = engine_.route();
  // Another input could feed back, so listening needs a new yes.
  const bool is_new_source = route.source != before.source || route.input_device != before.input_device;
  if (is_new_source) route.monitors = false;
  route.monitored_channel = route.source == Source::kInput && route.monitors
                                ? settings_.preferences().analysis.channel
                                : std::nullopt;
  // An open microphone puts a Bluetooth headset into its call profile, and Equalize can do without.
  route.listens = settings_.preferences().window.view != View::kEqualize || state_.recording ||
                  (analyzer_gathers_ && before.listens);
  // Only a file has a control for the volume. It holds from before the file starts until it has ended.
  const double volume_db = settings_.preferences().volume_db;
  if (route.source == Source::kFile)
    engine_.set_volume_db(volume_db > kLowestVolumeDb ? volume_db : kSilenceDb);
  engine_.set_route(route);
  if (route.source != Source::kFile && route.plays()) engine_.set_volume_db(0);
  if (is_new_source) may_fall_back_ = has_stand_in_ = false;
}

void SoundControl::choose_input(const std::string& id) {
  Route route = engine_.route();
  route.source = Source::kInput;
  route.input_device = id;
  set_route(route);
  settings_.choose([&](Preferences& preferences) { preferences.input_device = id; });
}

void SoundControl::choose_output(const std::string& id) {
  Route route = engine_.route();
  route.output_device = id;
  set_route(route);
  settings_.choose([&](Preferences& preferences) { preferences.output_device = id; });
}

void SoundControl::choose_buffer(std::optional<size_t> frames) {
  Route route = engine_.route();
  route.buffer_frames = frames;
  set_route(route);
  settings_.choose([&](Preferences& preferences) { preferences.buffer_frames = frames; });
}

void SoundControl::choose_source(Source source) {
  Route route = engine_.route();
  route.source = source;
  set_route(route);
}

void SoundControl::let_system_stand_in(bool stands_in) {
  const Route& route = engine_.route();
  const bool could_fall_back = may_fall_back_;
  if (stands_in && route.source == Source::kInput && !route.monitors && !state_.recording) {
    choose_source(Source::kSystem);
    has_stand_in_ = true;
  } else if (!stands_in && has_stand_in_ && !state_.recording) {
    choose_source(Source::kInput);
  }
  may_fall_back_ = could_fall_back;
}

void SoundControl::play_files(const std::vector<std::filesystem::path>& paths) {
  Route route = engine_.route();
  route.set_queue(paths);
  if (route == engine_.route() && is_file_stale_) choose_source(Source::kNone);
  if (route == engine_.route()) engine_.go_to_track(0);
  set_route(route);
  ++opening_count_;
  minded_file_.clear();
  engine_.play();
  settings_.remember_file(engine_.state().transport.file);
}

void SoundControl::require_not_playing(const std::filesystem::path& path) const {
  if (route().source == Source::kFile) require_not_an_input(path, route().queue());
}

/// The player holds the old file, while a selection or an export would read the new one.
void SoundControl::mind_playing_file() {
  const std::filesystem::path file = route().source == Source::kFile ? state_.transport.file : "";
  std::error_code error;
  const auto written_at = file.empty() ? written_at_ : std::filesystem::last_write_time(file, error);
  if (std::exchange(minded_file_, file) != file) written_at_ = written_at;
  std::optional<Notice> notice;
  is_file_stale_ = !error && written_at != written_at_;
  if (is_file_stale_) {
    notice = {fmt::format("{} has changed on disk, and is not what shows and plays here.",
                          file.filename().string()),
              true, "Open it again", [this] { open_again(); }};
  }
  notices_.keep("playing file", std::move(notice));
}

void SoundControl::open_again() {
  const size_t track = state_.transport.track;
  play_files(route().queue());
  go_to_track(track);
}

std::optional<size_t> SoundControl::next_track() const {
  const TransportState& transport = state_.transport;
  const size_t end = transport.track_count + (transport.looping ? transport.track : 0);
  for (size_t track = transport.track + 1; track < end; ++track) {
    if (!transport.remarks.failures.contains(track % transport.track_count))
      return track % transport.track_count;
  }
  return std::nullopt;
}

void SoundControl::go_to_next_track() {
  if (const std::optional<size_t> track = next_track()) go_to_track(*track);
}

void SoundControl::go_to_previous_track() {
  const TransportState& transport = state_.transport;
  for (size_t track = transport.track; track > 0 && transport.position_seconds < kTrackIsUnderWaySeconds;
       --track) {
    if (!transport.remarks.failures.contains(track - 1)) return go_to_track(track - 1);
  }
  go_to_track(transport.track);
}

void SoundControl::set_monitoring(bool monitors) {
  Route route = engine_.route();
  route.monitors = monitors;
  if (route.source == Source::kSystem) route.source = Source::kInput;
  if (!monitors || route.source != Source::kInput) return set_route(route);
  prompts_.ask({"Use headphones",
                "A microphone that hears the speakers feeds back, with a howl that can be very loud.",
                {{"Hear the input", [this, route] {
                    choose_source(Source::kInput);
                    set_route(route);
                  }}}});
}

void SoundControl::play_or_pause() {
  if (engine_.state().transport.playing) {
    engine_.pause();
  } else {
    engine_.play();
  }
}

void SoundControl::update() {
  pass_on_remarks(std::exchange(state_, engine_.state()).transport);
  mind_playing_file();
  if (state_.input.has_run) may_fall_back_ = false;
  if (may_fall_back_ && route().source == Source::kInput && state_.input.is_in_trouble()) fall_back();
}

void SoundControl::fall_back() {
  Route route = engine_.route();
  if (!route.input_device.empty()) {
    notices_.inform("The input from last time is not there, so this is the default one.");
    route.input_device.clear();
  } else {
    notices_.inform(
        state_.input.state == StreamStatus::State::kNoDevice
            ? "No microphone was found, so this is the demo signal. Plug one in and choose it above."
            : "This is the demo signal: " + state_.input.problem);
    route.source = Source::kDemo;
  }
  set_route(route);
  may_fall_back_ = route.source == Source::kInput;
  state_ = engine_.state();
}

void SoundControl::pass_on_remarks(const TransportState& before) {
  const Remarks& now = state_.transport.remarks;
  for (const auto& [track, reason] : now.failures) {
    const auto told = before.remarks.failures.find(track);
    if (told == before.remarks.failures.end() || told->second != reason) notices_.complain(reason);
  }
  for (const std::string& warning : now.warnings) {
    if (std::ranges::count(before.remarks.warnings, warning) == 0) notices_.inform(warning);
  }
}

std::vector<Device> SoundControl::devices(Direction direction) const {
  std::vector<Device> devices = state_.devices ? *state_.devices : std::vector<Device>{};
  std::erase_if(devices,
                [&](const Device& device) { return device.direction != direction || device.is_ours(); });
  return devices;
}

std::string SoundControl::trouble() const {
  if (state_.input.is_in_trouble()) return state_.input.problem;
  if (state_.output.is_in_trouble()) return state_.output.problem;
  if (!state_.eq.problem.empty()) return "This curve cannot be used: " + state_.eq.problem;
  if (state_.input.state == StreamStatus::State::kRunning &&
      state_.analysis.silent_seconds > kMutedAfterSeconds)
    return "No sound from this input. Is it muted? Choose another above.";
  return {};
}

std::string SoundControl::source_name() const {
  if (route().source == Source::kDemo) return "Demo signal";
  if (route().source == Source::kSystem) return "System sound";
  if (route().source == Source::kFile) return state_.transport.file.filename();
  if (!state_.input.info.device_name.empty()) return state_.input.info.device_name;
  return route().input_device.empty() ? "Default input" : route().input_device;
}

double SoundControl::eq_rate_hz() const {
  return state_.eq.report ? state_.eq.report->curves[0].rate_hz : StreamFormat{}.rate_hz;
}

}  // namespace twiddle
