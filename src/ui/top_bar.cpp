#include "ui/top_bar.h"

#include <utility>

#include "ui/menu.h"
#include "ui/widgets.h"

namespace twiddle::ui {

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
  meter_.draw(area.cut_right(px(area.width() > px(560) ? 200 : 144)), sound_->state().analysis.peaks_db,
              clip_count());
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

uint64_t TopBar::clip_count() const {
  const bool counts_system = system_->edits_output() && system_->status();
  return sound_->state().analysis.clip_count + sound_->state().output_clip_count +
         (counts_system ? system_->status()->clip_count : 0);
}

}  // namespace twiddle::ui
