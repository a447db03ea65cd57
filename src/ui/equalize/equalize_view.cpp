#include "ui/equalize/equalize_view.h"

#include <fmt/core.h>

#include "model/labels.h"
#include "ui/device_panel.h"
#include "ui/equalize/band_panel.h"
#include "ui/equalize/effects_panel.h"
#include "ui/equalize/preset_panel.h"
#include "ui/equalize/steps_panel.h"
#include "ui/equalize/system_panel.h"
#include "ui/panel.h"

namespace twiddle::ui {

void EqualizeView::take_keys(const Keys& keys) {
  if (keys.asked(Action::kBypass)) editor_.send(&EqEditor::set_bypassed, !editor_->is_bypassed());
  if (keys.asked(Action::kCompare)) editor_.send(&EqEditor::choose_side, 1 - editor_->side());
  if (keys.asked(Action::kUndo)) editor_.send(&EqEditor::undo);
  if (keys.asked(Action::kRedo)) editor_.send(&EqEditor::redo);
  if (const std::optional<size_t> index = editor_->selected(); index && !keys.asked(Action::kCompare)) {
    if (keys.asked(Action::kSolo)) editor_.send(&EqEditor::set_soloed, !editor_->is_soloed());
    if (keys.asked(Action::kMute)) {
      Band band = *editor_->selected_band();
      band.enabled = !band.enabled;
      editor_.send(&EqEditor::set_band, *index, band);
    }
    if (keys.asked(Action::kDeleteBand)) editor_.send(&EqEditor::remove_band, *index);
  }
}

void EqualizeView::draw(const Rect& area) {
  const double rate_hz = sound_->eq_rate_hz();
  Rect rest = area;
  draw_toolbar(rest.cut_top(px(48)).inset(px(16), 0).with_height(px(kControlHeight)));
  rest.cut_right(px(60));
  Plot plot(rest, preferences_.frequencies, preferences_.gains);
  plot.sense("equalizer");
  handles_.set_idle_bands(idle_bands(editor_->preset(), sound_->state().eq.report.get()));
  const size_t slider_count = preferences_.slider_count;
  if (slider_count > 0) sliders_.take_pointer(plot, slider_count, rate_hz);
  const bool is_busy =
      slider_count > 0
          ? plot.inner().contains(plot.is_held() ? ImGui::GetIO().MouseClickedPos[0] : ImGui::GetMousePos())
          : handles_.take_pointer(plot, rate_hz);
  if (!is_busy) plot.navigate({kAudibleAxis, {10, 24000}, 20}, {EqualizePreferences{}.gains, {-60, 40}, 2});
  curve_.draw(plot, editor_->is_bypassed());
  if (slider_count > 0) {
    sliders_.draw(plot);
  } else {
    handles_.draw(plot, rate_hz);
  }
  draw_hints(plot);
  if (!is_busy && plot.is_hovered() && !plot.is_held()) {
    plot.draw_readout(fmt::format("{}  ·  {} dB",
                                  describe_frequency(plot.value_at_x(ImGui::GetMousePos().x), tune_),
                                  number_label(plot.value_at_y(ImGui::GetMousePos().y), 1, true)));
  }
  end_gesture_when_at_rest();
}

void EqualizeView::draw_toolbar(Rect area) {
  for (const Named<size_t>& mode : kSliderCounts) {
    size_t& count = preferences_.slider_count;
    const char* tip = mode.value == 0 ? "Bands that you place freely"
                                      : "A graphic equalizer. The curve passes through its sliders.";
    if (button(area.cut_left(button_width(mode.label) - px(8)), mode.label, tip,
               count == mode.value ? Look::kOn : Look::kQuiet)) {
      count = mode.value;
      editor_.send(&EqEditor::select, std::nullopt);
    }
    area.cut_left(px(4));
  }
  if (button(area.cut_right(px(72)), "Bypass",
             "Hear the sound without the equalizer, at the same loudness (B)",
             editor_->is_bypassed() ? Look::kOn : Look::kPlain)) {
    editor_.send(&EqEditor::set_bypassed, !editor_->is_bypassed());
  }
  area.cut_right(px(8));
  for (const size_t side : {1, 0}) {
    if (button(area.cut_right(px(32)), side == 0 ? "A" : "B", "Two curves to compare (A)",
               editor_->side() == side ? Look::kOn : Look::kQuiet))
      editor_.send(&EqEditor::choose_side, side);
  }
  area.cut_right(px(8));
  if (const DisabledIf disabled(!editor_->document().can_redo());
      icon_button(area.cut_right(px(32)), Icon::kRedo, "Redo (Ctrl+Shift+Z)"))
    editor_.send(&EqEditor::redo);
  if (const DisabledIf disabled(!editor_->document().can_undo());
      icon_button(area.cut_right(px(32)), Icon::kUndo, "Undo (Ctrl+Z)"))
    editor_.send(&EqEditor::undo);
}

void EqualizeView::draw_hints(const Plot& plot) {
  const Preset& preset = editor_->preset();
  const bool is_blank =
      preferences_.slider_count == 0 && std::ranges::all_of(preset.steps, [](const Step& step) {
        return std::holds_alternative<Preamp>(step);
      });
  const char* hint = editor_->is_bypassed() ? "Bypassed: the plain sound, at the same loudness"
                     : editor_->is_soloed() ? "Solo: only this band's slice of the sound"
                     : is_blank             ? "Double click to add a band, or drop a preset here"
                                            : "";
  draw_text({plot.inner().centre().x, plot.inner().top + px(24)}, hint,
            {Type::kBody, is_blank ? colour::kDimText : colour::kCaution, Align::kCentre});
}

/// A drag, a run of the wheel or a typed value is one step of undo.
void EqualizeView::end_gesture_when_at_rest() {
  if (ImGui::GetIO().MouseWheel != 0) wheel_turned_at_seconds_ = ImGui::GetTime();
  if (editor_->document().is_mid_gesture() && !ImGui::IsAnyItemActive() &&
      ImGui::GetTime() - wheel_turned_at_seconds_ > 0.4)
    editor_.send(&EqEditor::end_gesture);
}

void EqualizeView::draw_panel() {
  draw_system_switch(system_);
  draw_preset_panel(editor_, files_);
  if (preferences_.slider_count > 0) {
    sliders_.draw_panel();
  } else {
    draw_band_panel(editor_);
  }
  draw_steps_panel(editor_, sound_->state().eq.report.get());
  draw_effects_panel(editor_, files_);
  draw_eq_output_panel(preferences_, *sound_, files_);
  draw_monitor_switch(sound_);
  draw_system_programs(system_);
}

}  // namespace twiddle::ui
