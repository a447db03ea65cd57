#include "ui/transport_bar.h"

#include <fmt/core.h>

#include "ui/fields.h"
#include "ui/menu.h"
#include "ui/widgets.h"

namespace twiddle::ui {
namespace {

constexpr double kSkipSeconds = 5;

}  // namespace

void TransportBar::take_keys(const Keys& keys) {
  const TransportState& transport = sound_->state().transport;
  if (keys.asked(Action::kPlayOrFreeze)) sound_.send(&SoundControl::play_or_pause);
  if (keys.asked(Action::kLoop)) sound_.send(&SoundControl::set_looping, !transport.looping);
  if (keys.asked(Action::kPreviousFile)) sound_.send(&SoundControl::go_to_previous_track);
  if (keys.asked(Action::kNextFile)) sound_.send(&SoundControl::go_to_next_track);
  if (keys.asked(Action::kSkipBack))
    sound_.send(&SoundControl::seek, std::max(transport.position_seconds - kSkipSeconds, 0.0));
  if (keys.asked(Action::kSkipForward) &&
      (transport.duration_seconds == 0 ||
       transport.position_seconds + kSkipSeconds < transport.duration_seconds)) {
    sound_.send(&SoundControl::seek, transport.position_seconds + kSkipSeconds);
  }
}

void TransportBar::draw(Rect area) {
  fill(area, colour::kPanel);
  fill(Rect(area).cut_top(1), colour::kLine);
  area = area.inset(px(16), 0).with_height(px(32));
  draw_buttons(area);
  if (sound_->state().transport.track_count > 1) draw_queue(area);
  draw_export(area);

  area.cut_right(px(16));
  number_field(area.cut_right(px(64)).with_height(px(kControlHeight)), volume_db_,
               {kLowestVolumeDb, 0, "%.0f dB", 0.25}, "The volume. Click to type.");
  area.cut_right(px(4));
  if (double share = 1 - volume_db_ / kLowestVolumeDb; slider(area.cut_right(px(88)), share, "The volume"))
    volume_db_ = std::round(kLowestVolumeDb * (1 - share));
  draw_icon(Icon::kSpeaker, area.cut_right(px(24)).centre(), colour::kDimText);
  draw_position(area.inset(px(12), 0));
}

void TransportBar::draw_buttons(Rect& area) {
  const TransportState& transport = sound_->state().transport;
  const bool has_queue = transport.track_count > 1;
  if (has_queue) {
    if (icon_button(area.cut_left(px(32)), Icon::kPrevious,
                    "The start of this file, or the one before (Page Up)"))
      sound_.send(&SoundControl::go_to_previous_track);
    area.cut_left(px(4));
  }
  if (icon_button(area.cut_left(px(40)), transport.playing ? Icon::kPause : Icon::kPlay,
                  "Play or pause (Space)", Look::kPlain))
    sound_.send(&SoundControl::play_or_pause);
  if (has_queue) {
    area.cut_left(px(4));
    const DisabledIf at_end(!sound_->next_track());
    if (icon_button(area.cut_left(px(32)), Icon::kNext, "The next file (Page Down)"))
      sound_.send(&SoundControl::go_to_next_track);
  }
  area.cut_left(px(has_queue ? 4 : 8));
  if (icon_button(area.cut_left(px(32)), Icon::kLoop, "Start again at the end (L)",
                  transport.looping ? Look::kOn : Look::kQuiet)) {
    sound_.send(&SoundControl::set_looping, !transport.looping);
  }
}

void TransportBar::draw_queue(Rect& area) {
  const TransportState& transport = sound_->state().transport;
  const auto place_label = [&](size_t number) {
    return fmt::format("{} of {}", number, transport.track_count);
  };
  area.cut_left(px(8));
  const Rect place = area.cut_left(text_width(place_label(transport.track_count)) + px(36));
  if (!begin_menu(place.with_height(px(kControlHeight)), place_label(transport.track + 1),
                  "The files in the queue"))
    return;
  const std::vector<std::filesystem::path> files = sound_->route().queue();
  for (size_t track = 0; track < files.size(); ++track) {
    const char* const mark = transport.remarks.failures.contains(track) ? "  (cannot be read)" : "";
    if (menu_item(fmt::format("{}{}", files[track].filename().string(), mark), track == transport.track))
      sound_.send(&SoundControl::go_to_track, track);
  }
  end_menu();
}

void TransportBar::draw_export(Rect& area) {
  const std::optional<double> share_done = exporter_->share_done();
  Rect place = area.cut_right(px(share_done ? 160 : 88));
  if (!share_done) {
    if (button(place, "Export…", "Save this file as it sounds through the noise reduction and the equalizer"))
      exporter_.send(&Exporter::ask_to_export);
    return;
  }
  const bool cancelled = icon_button(place.cut_right(px(32)), Icon::kClose, "Cancel the export");
  fill(place, colour::kControl, px(6));
  fill(Rect(place).cut_left(static_cast<float>(*share_done) * place.width()),
       colour::faded(colour::kAccent, 0.3F), px(6));
  draw_text_in(place, fmt::format("Exporting {:.0f}%", 100 * *share_done), {.align = Align::kCentre});
  if (cancelled) exporter_.send(&Exporter::cancel);
}

void TransportBar::draw_position(Rect area) {
  const TransportState& transport = sound_->state().transport;
  const double duration = transport.duration_seconds;
  double share = held_share_.value_or(duration > 0 ? transport.position_seconds / duration : 0);
  const float label_width = text_width(clock_label(duration)) + px(8);
  draw_text_in(area.cut_left(label_width),
               clock_label(held_share_ ? share * duration : transport.position_seconds));
  draw_text_in(area.cut_right(label_width), clock_label(duration),
               {.colour = colour::kDimText, .align = Align::kRight});
  if (slider(area, share, "The place in the file (← and → skip 5 seconds)")) {
    held_share_ = share;
  } else if (held_share_) {
    sound_.send(&SoundControl::seek, *held_share_ * duration);
    held_share_.reset();
  }
}

}  // namespace twiddle::ui
