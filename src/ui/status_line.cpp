#include "ui/status_line.h"

#include <fmt/core.h>

#include "ui/widgets.h"

namespace twiddle::ui {

void draw_status_line(Rect area, const SoundControl& sound, const std::optional<SystemStatus>& system,
                      const std::vector<Reminder>& reminders) {
  fill(area, colour::kPanel);
  fill(Rect(area).cut_top(1), colour::kLine);
  area = area.inset(px(16), 0);
  const auto fact = [&](const std::string& text, std::string_view tip, ImU32 ink = colour::kDimText) {
    const Rect place = area.cut_right(std::round(text_width(text, Type::kSmall)) + 1);
    draw_text_in(place, text, {Type::kSmall, ink});
    touch_area(place, tip);
    tooltip(tip);
    area.cut_right(px(16));
  };
  const EngineState& status = sound.state();
  const bool shows_system = status.route.source == Source::kSystem && system && system->is_active();
  const uint64_t dropouts = shows_system ? system->insert.dropouts : status.dropouts;
  const double delay_seconds = shows_system ? system->insert.delay_seconds : status.delay_seconds;
  fact(fmt::format("{} dropout{}", dropouts, dropouts == 1 ? "" : "s"),
       "How often sound was lost, because the computer was too busy or a device was away. A larger buffer "
       "may help.",
       dropouts > 0 ? colour::kCaution : colour::kDimText);
  if (delay_seconds > 0 || shows_system) {
    fact(fmt::format("{:.0f} ms delay", 1000 * delay_seconds),
         "The delay of Twiddle's buffers and filters. The sound card adds some of its own.");
  }
  if (const StreamFormat format = status.analysis.format; status.analysis.spectrum) {
    const std::string channels = format.channels == 1   ? "mono"
                                 : format.channels == 2 ? "stereo"
                                                        : fmt::format("{} channels", format.channels);
    fact(fmt::format("{:g} kHz {}", format.rate_hz / 1000, channels),
         "The sample rate, and the channels of the source.");
  }
  if (const auto& report = status.eq.report;
      report && (status.route.plays() || shows_system) && report->headroom_db >= 0.05) {
    fact(fmt::format("{:.1f} dB lower", report->headroom_db),
         "The gain is lowered by as much as the curve rises over 0 dB, so that nothing clips.");
  }
  for (const Reminder& reminder : reminders) fact(reminder.text, reminder.tip, colour::kCaution);
  if (status.recording) fact("Recording", "Stop it under Analyze.", colour::kAlarm);
  std::string path = sound.source_name();
  if (status.route.source == Source::kDemo) path += " (built in, not a microphone)";
  if (status.route.source == Source::kInput && status.input.state == StreamStatus::State::kOff)
    path += " (closed while it is not needed)";
  if (shows_system) path += "  →  " + system->insert.output.name;
  if (!shows_system && status.output.has_run) path += "  →  " + status.output.info.device_name;
  draw_text_in(area, path, {Type::kSmall, colour::kDimText});
}

}  // namespace twiddle::ui
