#include "ui/top_bar.h"

#include <utility>

#include "ui/frame_wishes.h"
#include "ui/widgets.h"

namespace twiddle::ui {
namespace {

constexpr Axis kMeterLevels{-60, 0};
constexpr double kClipLampSeconds = 3;

}  // namespace

void TopBar::draw(Rect area, bool& shows_help) {
  fill(area, colour::kPanel);
  fill(Rect(area).cut_bottom(1), colour::kLine);
  area = area.inset(px(8), 0);
  if (area.width() > px(960)) {
    draw_text_in(area.cut_left(px(96)).inset(px(8), 0), "Twiddle", {Type::kStrong, colour::kAccent});
  }
  draw_tabs(area);

  area = area.with_height(px(32));
  bool& shows_panel = preferences_.shows_panel;
  if (icon_button(area.cut_right(px(32)), Icon::kPanel, "Show or hide the settings (P)"))
    shows_panel = !shows_panel;
  if (icon_button(area.cut_right(px(32)), Icon::kHelp, "List the keys (?)")) shows_help = true;
  area.cut_right(px(8));
  draw_meter(area.cut_right(px(area.width() > px(560) ? 200 : 144)));
  area.cut_right(px(16));
  area.cut_left(px(8));
  draw_source_picker(area.cut_right(std::min(area.width(), px(304))));
}

void TopBar::draw_tabs(Rect& area) {
  constexpr std::array kTips{"See what the sound is made of (1)",
                             "Tune an instrument, or watch your pitch (2)", "Shape what you hear (3)",
                             "Measure and correct your speakers, room or headphones (4)"};
  for (const Named<View>& view : kViews) {
    const Rect tab = area.cut_left(button_width(view.label) + px(8));
    if (touch_area(tab, view.label)) preferences_.view = view.value;
    tooltip(kTips[static_cast<size_t>(view.value)]);
    const bool chosen = preferences_.view == view.value;
    draw_text(
        tab.centre(), view.label,
        {Type::kStrong, chosen || ImGui::IsItemHovered() ? colour::kText : colour::kDimText, Align::kCentre});
    if (chosen) fill(tab.inset(px(12), 0).cut_bottom(px(2)), colour::kAccent);
  }
}

void TopBar::draw_source_picker(const Rect& area) {
  if (!begin_menu(area, sound_->source_name(), "Where the sound comes from")) return;
  const Route& route = sound_->route();
  const auto offer_input = [&](std::string_view label, const std::string& id, bool chosen) {
    if (menu_item(label, route.source == Source::kInput && chosen))
      sound_.send(&SoundControl::choose_input, id);
  };
  offer_input("Default input", "", route.input_device.empty());
  bool in_monitors = false;
  for (const Device& device : sound_->devices(Direction::kInput)) {
    if (device.is_monitor && !std::exchange(in_monitors, true)) menu_heading("Analyze what an output plays");
    offer_input(device.name, device.id,
                !route.input_device.empty() && device.name == sound_->state().input.info.device_name);
  }
  ImGui::Separator();
  if (menu_item("System sound", route.source == Source::kSystem)) system_.send(&SystemControl::show);
  if (menu_item("Play a file…", route.source == Source::kFile)) opener_.send(&FileOpener::ask_to_open);
  if (menu_item("Demo signal", route.source == Source::kDemo))
    sound_.send(&SoundControl::choose_source, Source::kDemo);
  if (menu_item("Look for devices again")) sound_.send(&SoundControl::rescan_devices);
  end_menu();
}

void TopBar::draw_meter(Rect area) {
  const Snapshot& snapshot = sound_->state().analysis;
  const uint64_t clip_count =
      snapshot.clip_count + sound_->state().output_clip_count +
      (system_->edits_output() && system_->status() ? system_->status()->clip_count : 0);
  if (std::exchange(seen_clip_count_, clip_count) < clip_count) clipped_at_seconds_ = ImGui::GetTime();
  if (touch_area(area, "meter")) clipped_at_seconds_ = -100;
  tooltip(
      "The source's peak level, from −60 to 0 dB. CLIP lights when the source or the equalized sound reaches "
      "full scale and distorts.");

  const bool clips = ImGui::GetTime() - clipped_at_seconds_ < kClipLampSeconds;
  if (clips) wish_for_frame_in(clipped_at_seconds_ + kClipLampSeconds - ImGui::GetTime());
  const Rect lamp = area.cut_right(px(38)).with_height(px(18));
  fill(lamp, clips ? colour::kAlarm : colour::kControl, px(4));
  draw_text(lamp.centre(), "CLIP",
            {Type::kSmall, clips ? colour::kGround : colour::kFaintText, Align::kCentre});

  const double peak_db =
      snapshot.peaks_db.empty() ? kSilenceDb : *std::ranges::max_element(snapshot.peaks_db);
  area.cut_right(px(6));
  draw_text_in(area.cut_right(px(30)), peak_db > -90 ? number_label(peak_db, 0) : "−∞",
               {Type::kSmall, colour::kDimText, Align::kRight});

  const size_t bar_count = snapshot.peaks_db.size() == 2 ? 2 : 1;
  Rect bars = area.with_height(px(12));
  for (size_t i = 0; i < bar_count; ++i) {
    Rect bar = bar_count == 1 ? bars.with_height(px(6))
               : i == 0       ? bars.cut_top(px(5))
                              : bars.cut_bottom(px(5));
    const double level_db = bar_count == 1 ? peak_db : snapshot.peaks_db[i];
    fill(bar, colour::kControl, px(2));
    const float length = std::round(bar.width() * std::clamp<float>(kMeterLevels.share_of(level_db), 0, 1));
    if (length > 0) fill(bar.cut_left(length), level_db > -3 ? colour::kCaution : colour::kAccent, px(2));
  }
}

}  // namespace twiddle::ui
