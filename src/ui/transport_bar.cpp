#include "ui/transport_bar.h"

#include <fmt/core.h>

#include "ui/widgets.h"

namespace twiddle::ui {
namespace {

constexpr double kSkipSeconds = 5;

}  // namespace

void TransportBar::play_or_pause() {
  Transport& transport = workspace_.engine.transport();
  if (transport.playing) {
    transport.playing = false;
  } else {
    transport.play();
  }
}

void TransportBar::take_keys(const Keys& keys) {
  Transport& transport = workspace_.engine.transport();
  if (keys.asked(Action::kPlayOrFreeze)) play_or_pause();
  if (keys.asked(Action::kLoop)) transport.looping = !transport.looping;
  if (keys.asked(Action::kSkipBack)) transport.seek(std::max(transport.position_seconds - kSkipSeconds, 0.0));
  if (keys.asked(Action::kSkipForward) &&
      (transport.duration_seconds == 0 ||
       transport.position_seconds + kSkipSeconds < transport.duration_seconds)) {
    transport.seek(transport.position_seconds + kSkipSeconds);
  }
}

void TransportBar::draw(Rect area) {
  fill(area, colour::kPanel);
  fill(Rect(area).cut_top(1), colour::kLine);
  area = area.inset(px(16), 0).with_height(px(32));
  Transport& transport = workspace_.engine.transport();
  if (icon_button(area.cut_left(px(40)), transport.playing ? Icon::kPause : Icon::kPlay,
                  "Play or pause (Space)", Look::kPlain))
    play_or_pause();
  area.cut_left(px(8));
  if (icon_button(area.cut_left(px(32)), Icon::kLoop, "Start again at the end (L)",
                  transport.looping ? Look::kOn : Look::kQuiet)) {
    transport.looping = !transport.looping;
  }
  draw_export(area);

  area.cut_right(px(16));
  double& volume_db = workspace_.preferences.volume_db;
  number_field(area.cut_right(px(64)).with_height(px(kControlHeight)), volume_db,
               {kLowestVolumeDb, 0, "%.0f dB", 0.25}, "The volume. Click to type.");
  area.cut_right(px(4));
  if (double share = 1 - volume_db / kLowestVolumeDb; slider(area.cut_right(px(88)), share, "The volume"))
    volume_db = std::round(kLowestVolumeDb * (1 - share));
  draw_icon(Icon::kSpeaker, area.cut_right(px(24)).centre(), colour::kDimText);
  draw_position(area.inset(px(12), 0));
}

void TransportBar::draw_export(Rect& area) {
  std::unique_ptr<ExportJob>& job = workspace_.eq_files.export_job;
  Rect place = area.cut_right(px(job ? 160 : 88));
  if (!job) {
    if (button(place, "Export…", "Save this file as it sounds through the equalizer"))
      workspace_.eq_files.ask_to_export();
    return;
  }
  const bool cancelled = icon_button(place.cut_right(px(32)), Icon::kClose, "Cancel the export");
  fill(place, colour::kControl, px(6));
  fill(Rect(place).cut_left(static_cast<float>(job->share_done()) * place.width()),
       colour::faded(colour::kAccent, 0.3F), px(6));
  draw_text_in(place, fmt::format("Exporting {:.0f}%", 100 * job->share_done()), {.align = Align::kCentre});
  if (cancelled) job.reset();
}

void TransportBar::draw_position(Rect area) {
  Transport& transport = workspace_.engine.transport();
  const double duration = transport.duration_seconds;
  double share = held_share_.value_or(duration > 0 ? transport.position_seconds / duration : 0);
  const float label_width = text_width(clock_label(duration)) + px(8);
  draw_text_in(area.cut_left(label_width),
               clock_label(held_share_ ? share * duration : transport.position_seconds.load()));
  draw_text_in(area.cut_right(label_width), clock_label(duration),
               {.colour = colour::kDimText, .align = Align::kRight});
  if (slider(area, share, "The place in the file (← and → skip 5 seconds)")) {
    held_share_ = share;
  } else if (held_share_) {
    transport.seek(*held_share_ * duration);
    held_share_.reset();
  }
}

}  // namespace twiddle::ui
