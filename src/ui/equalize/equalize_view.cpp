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
namespace {

void navigate_equalizer(Plot& plot) {
  plot.navigate({kAudibleAxis, {10, 24000}, 20}, {EqualizePreferences{}.gains, {-60, 40}, 2});
}

}  // namespace

void EqualizeView::take_keys(const Keys& keys) {
  if (keys.asked(Action::kBypass)) editor_.send(&EqEditor::set_bypassed, !editor_->is_bypassed());
  if (keys.asked(Action::kCompare)) editor_.send(&EqEditor::choose_side, 1 - editor_->side());
  if (keys.asked(Action::kUndo)) editor_.send(&EqEditor::undo);
  if (keys.asked(Action::kRedo)) editor_.send(&EqEditor::redo);
  if (keys.asked(Action::kStop)) editor_.send(&EqEditor::select, std::nullopt);
  if (keys.asked(Action::kSelectAll) && preferences_.slider_count == 0) handles_.select_all();
  if (editor_->selected() && !keys.asked(Action::kCompare)) {
    if (keys.asked(Action::kSolo)) editor_.send(&EqEditor::set_soloed, !editor_->is_soloed());
    if (keys.asked(Action::kMute)) editor_.send(&EqEditor::toggle_group_muted);
    if (keys.asked(Action::kDeleteBand)) editor_.send(&EqEditor::remove_group);
  }
}

void EqualizeView::draw(const Rect& area) {
  Rect rest = area;
  draw_toolbar(rest.cut_top(px(48)).inset(px(16), 0).with_height(px(kControlHeight)));
  rest.cut_right(px(60));
  Plot plot(rest, preferences_.frequencies, preferences_.gains);
  plot.sense("equalizer");
  const bool is_busy = preferences_.slider_count > 0 ? draw_with_sliders(plot) : draw_with_bands(plot);
  draw_hints(plot);
  if (!is_busy && plot.is_hovered() && !plot.is_held()) {
    plot.draw_readout(fmt::format("{}  ·  {} dB",
                                  describe_frequency(plot.value_at_x(ImGui::GetMousePos().x), tune_),
                                  number_label(plot.value_at_y(ImGui::GetMousePos().y), 1, true)));
  }
  end_gesture_when_at_rest();
}

bool EqualizeView::draw_with_sliders(Plot& plot) {
  sliders_.take_pointer(plot, preferences_.slider_count, sound_->eq_rate_hz());
  const bool is_busy =
      plot.inner().contains(plot.is_held() ? ImGui::GetIO().MouseClickedPos[0] : ImGui::GetMousePos());
  if (!is_busy) navigate_equalizer(plot);
  curve_.draw_backdrop(plot, editor_->is_bypassed());
  curve_.draw_curves(plot, editor_->is_bypassed(), true);
  sliders_.draw(plot);
  return is_busy;
}

bool EqualizeView::draw_with_bands(Plot& plot) {
  const double rate_hz = sound_->eq_rate_hz();
  handles_.arrange(plot, idle_bands(editor_->preset(), sound_->state().eq.report.get()), rate_hz);
  if (plot.is_hovered() && !handles_.is_pointed_at() && (!plot.is_held() || ImGui::IsMouseClicked(0))) {
    seeds_.update(plot, curve_.drawn_curve(), curve_.drawn_backdrop(),
                  sound_->state().analysis.spectrum.get());
  } else {
    seeds_.withdraw();
  }
  const bool is_busy = handles_.take_pointer(plot, seeds_.at_pointer(), rate_hz);
  const bool began_inside = plot.is_held() && plot.inner().contains(ImGui::GetIO().MouseClickedPos[0]);
  if (!is_busy && !began_inside) navigate_equalizer(plot);
  curve_.draw_backdrop(plot, editor_->is_bypassed());
  handles_.draw_shapes(plot, rate_hz);
  curve_.draw_curves(plot, editor_->is_bypassed(), handles_.layout().handles().empty());
  seeds_.draw(plot);
  handles_.draw(plot);
  card_.draw(plot.inner(), handles_.layout(), plot.y_of(0), handles_.is_dragged());
  return is_busy || seeds_.at_pointer();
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
                     : is_blank             ? "Pull the curve to make a band, or drop a preset here"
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
  draw_system_programs(system_);
  draw_eq_output_panel(preferences_, *sound_, files_);
  draw_monitor_switch(sound_);
}

}  // namespace twiddle::ui
