#include "cli/live_take.h"

#include <fmt/core.h>
#include <termios.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <thread>
#include <utility>

#include "audio/system_backend.h"
#include "base/poll_bell.h"
#include "cli/console.h"
#include "cli/live_screen.h"
#include "cli/stop.h"
#include "engine/engine.h"
#include "measure/sweep.h"
#include "service/system_lock.h"
#include "service/system_remote.h"

namespace twiddle::cli {
namespace {

/// For the computer's equalizer to finish a curve that was just set.
constexpr double kSystemDesignSeconds = 3;

/// While it lives, Escape on our terminal rings command_wakeup().
class EscapeKey {
public:
  EscapeKey() {
    // A job in the background would be stopped for touching the terminal.
    if (::tcgetpgrp(STDIN_FILENO) != ::getpgrp() || ::tcgetattr(STDIN_FILENO, &usual_) != 0) return;
    termios keywise = usual_;
    keywise.c_lflag &= ~static_cast<tcflag_t>(ICANON | ECHO);
    keywise.c_cc[VMIN] = 1;
    keywise.c_cc[VTIME] = 0;
    if (::tcsetattr(STDIN_FILENO, TCSANOW, &keywise) == 0) thread_ = std::thread([this] { listen(); });
  }
  EscapeKey(const EscapeKey&) = delete;
  EscapeKey& operator=(const EscapeKey&) = delete;

  ~EscapeKey() {
    if (!is_heard()) return;
    is_ending_ = true;
    bell_.ring();
    thread_.join();
    ::tcsetattr(STDIN_FILENO, TCSANOW, &usual_);
  }

  bool is_heard() const { return thread_.joinable(); }
  bool was_pressed() const { return was_pressed_; }

private:
  void listen() {
    pollfd keys{STDIN_FILENO, POLLIN, 0};
    for (char key = 0; key != '\033';) {
      bell_.sleep({keys}, std::nullopt);
      if (is_ending_ || (::poll(&keys, 1, 0) > 0 && ::read(STDIN_FILENO, &key, 1) != 1)) return;
    }
    was_pressed_ = true;
    command_wakeup()->ring();
  }

  termios usual_{};
  PollBell bell_;
  std::atomic<bool> is_ending_{false};
  std::atomic<bool> was_pressed_{false};
  std::thread thread_;
};

SystemStatus running_system_status() {
  std::optional<ServiceLink> link = ServiceLink::open(system_socket_path());
  if (!link) {
    throw std::runtime_error(
        "the computer's equalizer is off. Turn it on with \"twiddle system on\", or leave out --system.");
  }
  return SystemRemote(std::move(*link))
      .await([](const SystemStatus& status) { return !status.design.is_pending; }, kSystemDesignSeconds);
}

void tell_of_system_curve(const SystemStatus& status) {
  if (!status.insert.problem.empty() && !status.is_active()) throw std::runtime_error(status.insert.problem);
  if (status.bypassed) warn("the computer's equalizer is bypassed, so its curve will not show");
  if (status.design.headroom_db > 0) {
    note(fmt::format(
        "the computer's equalizer lowers the sound by {:.2f} dB for headroom, and the levels show that",
        status.design.headroom_db));
  }
}

/// Returns how often it has dropped sound.
uint64_t check_system_since(const SystemStatus& before) {
  const SystemStatus after = running_system_status();
  if (after.clip_count != before.clip_count)
    throw std::runtime_error("the limiter of the computer's equalizer has bent the sweep. Lower --level.");
  if (after.curve != before.curve || after.bypassed != before.bypassed)
    throw std::runtime_error("the computer's equalizer was changed while measuring. Measure again.");
  return after.insert.dropouts - std::min(before.insert.dropouts, after.insert.dropouts);
}

std::string what_plays_where(const LiveTakeOptions& options, const Probe& probe, const ProbeState& state,
                             double level_db) {
  std::string way = options.eq.presets.empty() ? "" : fmt::format(" through {}", options.eq.name());
  if (options.through_system)
    way += way.empty() ? " through the computer's equalizer" : " and the computer's equalizer";
  return fmt::format(
      "a sweep of {:.0f} s at {:g} dB plays{} on speaker {}{} of \"{}\", and channel {} of \"{}\" listens",
      sweep_seconds(), level_db, way, probe.speaker + 1,
      state.speaker_name.empty() ? "" : fmt::format(" ({})", state.speaker_name), state.output_name,
      probe.input_channel + 1, state.input_name);
}

ProbeRecording run_probe(const LiveTakeOptions& options, const Probe& probe, double level_db) {
  const EscapeKey escape;
  Engine engine(make_system_backend({.has_own_curve = true}),
                {.analyses = false, .on_news = [] { command_wakeup()->ring(); }});
  engine.set_route({.input_device = options.input, .output_device = options.output});
  engine.start_probe(probe);
  for (bool has_told = false; !stop_requested() && !escape.was_pressed(); command_wakeup()->sleep()) {
    const ProbeState state = engine.state().probe;
    if (state.stage == ProbeState::Stage::kOpening) continue;
    if (state.stage == ProbeState::Stage::kFailed) {
      show_status("");
      throw std::runtime_error(state.problem);
    }
    if (!std::exchange(has_told, true)) note(what_plays_where(options, probe, state, level_db));
    if (state.recording) {
      show_status("");
      return *state.recording;
    }
    show_status(fmt::format("{} Keep quiet. {} stops.", bar_of(state.share_done, 30),
                            escape.is_heard() ? "Escape" : "Ctrl-C"));
  }
  show_status("");
  throw std::runtime_error("stopped before the end of the sweep");
}

}  // namespace

void LiveTakeOptions::declare(Flags& flags) {
  flags.text({"--input", "NAME", "The microphone, by any unique part of its name (see twiddle devices)"},
             input);
  flags.text({"--output", "NAME", "The output, by any unique part of its name"}, output);
  flags.number(
      {"--speaker", "N", "The speaker that plays, counted from 1: left (the default), right, and on"},
      speaker, 1, 1024);
  eq.declare_preset(flags);
  eq.declare_reading(flags);
  flags.toggle("--system", "Play through the computer's equalizer, which the sweep otherwise passes by",
               through_system);
}

std::string LiveTakeOptions::given_flag() const {
  const std::array<std::pair<bool, const char*>, 5> flags{{{!input.empty(), "--input"},
                                                           {!output.empty(), "--output"},
                                                           {speaker.has_value(), "--speaker"},
                                                           {!eq.presets.empty(), "--preset"},
                                                           {through_system, "--system"}}};
  for (const auto& [is_given, name] : flags) {
    if (is_given) return name;
  }
  return {};
}

ProbeRecording record_sweep(const LiveTakeOptions& options, const Preset& preset, double level_db,
                            size_t channel) {
  Probe probe{.make_signal = [level_db](double rate_hz) { return sweep_signal(rate_hz, level_db); },
              .speaker = options.speaker.value_or(1) - 1,
              .input_channel = channel,
              .takes_system_path = options.through_system};
  if (!options.eq.presets.empty()) {
    probe.through = options.eq.settings_for(preset);
    probe.through->headroom = false;  // The result is to show the preset's own gain.
  }
  std::optional<SystemStatus> system;
  if (options.through_system) tell_of_system_curve(system.emplace(running_system_status()));

  ProbeRecording recording = run_probe(options, probe, level_db);
  if (system) recording.dropouts += check_system_since(*system);
  for (const std::string& warning : recording.warnings)
    warn(fmt::format("{}: {}", options.eq.name(), warning));
  return recording;
}

}  // namespace twiddle::cli
