#include "ui/equalize/equalize_view.h"

#include <fmt/core.h>

#include "ui/device_panel.h"
#include "ui/equalize/band_panel.h"
#include "ui/equalize/preset_panel.h"
#include "ui/panel.h"

namespace twiddle::ui {

void EqualizeView::take_keys(const Keys& keys) {
  EqEditor& editor = workspace_.editor;
  if (keys.asked(Action::kBypass)) editor.bypassed = !editor.bypassed;
  if (keys.asked(Action::kCompare)) editor.choose_side(1 - editor.side());
  if (keys.asked(Action::kUndo)) editor.undo();
  if (keys.asked(Action::kRedo)) editor.redo();
  if (Band* band = editor.selected_band()) {
    if (keys.asked(Action::kSolo)) editor.soloed = !editor.soloed;
    if (keys.asked(Action::kMute)) band->enabled = !band->enabled;
    if (keys.asked(Action::kDeleteBand)) editor.remove_band(*editor.selected);
  }
}

void EqualizeView::draw(const Rect& area) {
  EqualizePreferences& preferences = workspace_.preferences.equalize;
  Rect rest = area;
  draw_toolbar(rest.cut_top(px(48)).inset(px(16), 0).with_height(px(kControlHeight)));
  rest.cut_right(px(60));
  Plot plot(rest, preferences.frequencies, preferences.gains);
  plot.sense("equalizer");
  const size_t slider_count = preferences.slider_count;
  if (slider_count > 0) sliders_.take_pointer(plot, slider_count);
  const bool is_busy =
      slider_count > 0
          ? plot.inner().contains(plot.is_held() ? ImGui::GetIO().MouseClickedPos[0] : ImGui::GetMousePos())
          : handles_.take_pointer(plot);
  if (!is_busy) plot.navigate({kAudibleAxis, {10, 24000}, 20}, {EqualizePreferences{}.gains, {-60, 40}, 2});
  curve_.draw(plot);
  if (slider_count > 0) {
    sliders_.draw(plot);
  } else {
    handles_.draw(plot);
  }
  draw_hints(plot);
  if (!is_busy && plot.is_hovered() && !plot.is_held()) {
    plot.draw_readout(fmt::format("{}  ·  {} dB",
                                  workspace_.describe_frequency(plot.value_at_x(ImGui::GetMousePos().x)),
                                  number_label(plot.value_at_y(ImGui::GetMousePos().y), 1, true)));
  }
  end_gesture_when_at_rest();
}

void EqualizeView::draw_toolbar(Rect area) {
  EqEditor& editor = workspace_.editor;
  for (const Named<size_t>& mode : kSliderCounts) {
    size_t& count = workspace_.preferences.equalize.slider_count;
    const char* tip = mode.value == 0 ? "Bands that you place freely"
                                      : "A graphic equalizer. The curve passes through its sliders.";
    if (button(area.cut_left(button_width(mode.label) - px(8)), mode.label, tip,
               count == mode.value ? Look::kOn : Look::kQuiet)) {
      count = mode.value;
      editor.deselect();
    }
    area.cut_left(px(4));
  }
  if (button(area.cut_right(px(72)), "Bypass",
             "Hear the sound without the equalizer, at the same loudness (B)",
             editor.bypassed ? Look::kOn : Look::kPlain)) {
    editor.bypassed = !editor.bypassed;
  }
  area.cut_right(px(8));
  for (const size_t side : {1, 0}) {
    if (button(area.cut_right(px(32)), side == 0 ? "A" : "B", "Two curves to compare (A)",
               editor.side() == side ? Look::kOn : Look::kQuiet))
      editor.choose_side(side);
  }
  area.cut_right(px(8));
  if (const DisabledIf disabled(!editor.can_redo());
      icon_button(area.cut_right(px(32)), Icon::kRedo, "Redo (Ctrl+Shift+Z)"))
    editor.redo();
  if (const DisabledIf disabled(!editor.can_undo());
      icon_button(area.cut_right(px(32)), Icon::kUndo, "Undo (Ctrl+Z)"))
    editor.undo();
}

void EqualizeView::draw_hints(const Plot& plot) {
  const EqEditor& editor = workspace_.editor;
  const Preset& preset = editor.document().preset;
  const bool is_blank = preset.bands.empty() && preset.curves.empty() && preset.convolutions.empty() &&
                        workspace_.preferences.equalize.slider_count == 0;
  const char* hint = editor.bypassed ? "Bypassed: the plain sound, at the same loudness"
                     : editor.soloed ? "Solo: only this band's slice of the sound"
                     : is_blank      ? "Double click to add a band, or drop a preset here"
                                     : "";
  draw_text({plot.inner().centre().x, plot.inner().top + px(24)}, hint,
            {Type::kBody, is_blank ? colour::kDimText : colour::kCaution, Align::kCentre});
}

/// A drag, a run of the wheel or a typed value is one step of undo.
void EqualizeView::end_gesture_when_at_rest() {
  if (ImGui::GetIO().MouseWheel != 0) wheel_turned_at_seconds_ = ImGui::GetTime();
  if (!ImGui::IsAnyItemActive() && ImGui::GetTime() - wheel_turned_at_seconds_ > 0.4)
    workspace_.editor.commit();
}

void EqualizeView::draw_panel() {
  draw_monitor_switch(workspace_);
  draw_preset_panel(workspace_);
  if (workspace_.preferences.equalize.slider_count > 0) {
    sliders_.draw_panel();
  } else {
    draw_band_panel(workspace_.editor);
  }
  draw_eq_output_panel(workspace_);
}

}  // namespace twiddle::ui
