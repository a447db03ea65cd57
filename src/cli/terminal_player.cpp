#include "cli/terminal_player.h"

#include <fmt/core.h>

#include <utility>

#include "audio/system_backend.h"
#include "cli/console.h"
#include "cli/live_screen.h"
#include "plot/axis.h"

namespace twiddle::cli {
namespace {

/// For the server's own buffer, and for a band to ring out. Stopping a stream drops what it still holds.
constexpr double kDrainSeconds = 0.25;

void wake_command() {
  command_wakeup()->ring();
}

}  // namespace

TerminalPlayer::TerminalPlayer(EqOptions options, std::optional<double> duration_seconds)
    : options_(std::move(options)),
      limit_(duration_seconds),
      engine_(make_system_backend(), {.analyses = false, .on_news = &wake_command}) {
  const LoadedPreset loaded = options_.load();
  watcher_ = PresetWatcher(
      loaded.files, [this] { return options_.read(); }, &wake_command);
  engine_.set_equalizer(options_.settings_for(loaded.preset));
}

void TerminalPlayer::play_files(const Route& route) {
  engine_.set_route(route);
  EngineState status;
  while (!is_over() && !status.transport.ended) {
    status = attend();
    const double position = status.transport.position_seconds;
    const double duration = status.transport.duration_seconds;
    const TransportState& transport = status.transport;
    const std::string place = transport.track_count > 1
                                  ? fmt::format("{} of {}  ", transport.track + 1, transport.track_count)
                                  : "";
    if (!transport.ended) {
      show_status(fmt::format("{} {} / {}  {}{}", bar_of(position / std::max(duration, 0.001), 30),
                              clock_label(position), clock_label(duration), place,
                              transport.file.filename().string()));
    }
  }
  const std::shared_ptr<const EqReport> report = status.eq.report;
  const double tail_seconds = report ? report->tail_frames / report->curves[0].rate_hz : 0;
  for (const RunLimit drained(status.delay_seconds + tail_seconds + kDrainSeconds);
       !is_over() && !drained.is_reached();)
    status = attend(drained.seconds_left());

  const std::map<size_t, std::string>& failures = status.transport.remarks.failures;
  if (failures.empty()) return;
  if (status.transport.track_count == 1) throw std::runtime_error(failures.begin()->second);
  throw std::runtime_error(
      fmt::format("{} of the {} files could not be played", failures.size(), status.transport.track_count));
}

void TerminalPlayer::pass_live_sound(const Route& route,
                                     const std::function<void(const StreamInfo&)>& on_input) {
  engine_.set_route(route);
  bool has_input = false;
  bool has_told_delay = false;
  EngineState status;
  while (!is_over()) {
    status = attend();
    if (status.input.has_run && !std::exchange(has_input, true)) on_input(status.input.info);
    const std::string source = route.source == Source::kSystem ? "System sound"
                               : route.source == Source::kDemo ? "Demo signal"
                                                               : status.input.info.device_name;
    const std::string line = fmt::format("{} → {}, {:.0f} ms delay", source, status.output.info.device_name,
                                         1000 * status.delay_seconds);
    if (status.is_delay_measured && !std::exchange(has_told_delay, true)) note(line);
    if (has_told_delay)
      show_status(fmt::format("{:.0f} ms delay, {} dropouts. Ctrl-C stops.", 1000 * status.delay_seconds,
                              status.dropouts));
  }
  if (status.dropouts > 0) note(fmt::format("dropouts: {}. A larger --buffer helps.", status.dropouts));
}

EngineState TerminalPlayer::attend(Rest rest) {
  limit_.sleep(rest);
  follow_preset();
  EngineState status = engine_.state();
  report_streams(status);
  report_files(status.transport);
  report_equalizer(status);
  return status;
}

void TerminalPlayer::follow_preset() {
  try {
    if (const std::optional<LoadedPreset> loaded = watcher_.poll()) {
      engine_.set_equalizer(options_.settings_for(loaded->preset));
      note(fmt::format("picked up {}", options_.name()));
      print_notes(*loaded);
    }
  } catch (const std::runtime_error& error) {
    warn(fmt::format("{} (the earlier preset plays on)", error.what()));
  }
}

void TerminalPlayer::report_streams(const EngineState& status) {
  const StreamStatus& worst = status.input.is_in_trouble() ? status.input : status.output;
  // Once the sound has run, whatever fails is waited out.
  if (worst.is_in_trouble() && !has_sounded_) throw std::runtime_error(worst.problem);
  const bool is_running = status.output.state == StreamStatus::State::kRunning && !worst.is_in_trouble();
  has_sounded_ = has_sounded_ || is_running;
  if (worst.is_in_trouble() && !std::exchange(is_in_trouble_, true)) warn(worst.problem);
  if (is_running && std::exchange(is_in_trouble_, false)) note("the sound is back");
  if (status.output_clip_count > 0 && told_.insert("clip").second) warn(kLimiterWarning);
}

void TerminalPlayer::report_files(const TransportState& transport) {
  for (const std::string& warning : transport.remarks.warnings) {
    if (told_.insert(warning).second) warn(warning);
  }
  for (const auto& [track, reason] : transport.remarks.failures) {
    if (transport.track_count > 1 && told_.insert(reason).second) warn(reason);
  }
}

void TerminalPlayer::report_equalizer(const EngineState& status) {
  const EqState& eq = status.eq;
  if (!status.output.has_run || !eq.is_current) return;
  if (!eq.problem.empty()) {
    const std::string problem = fmt::format("{}: {}", options_.name(), eq.problem);
    if (!has_designed_) throw std::runtime_error(problem);
    if (told_.insert(problem).second) warn(problem);
    return;
  }
  has_designed_ = true;
  design_notes_.tell(*eq.report, options_.name());
}

}  // namespace twiddle::cli
