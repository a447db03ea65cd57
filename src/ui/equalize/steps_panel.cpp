#include "ui/equalize/steps_panel.h"

#include <fmt/core.h>

#include "eq/band_list.h"
#include "formats/presets/preset_writer.h"
#include "plot/axis.h"
#include "ui/equalize/band_panel.h"
#include "ui/panel.h"

namespace twiddle::ui {
namespace {

/// Empty for a step that is not listed.
struct StepLabel {
  size_t band_index = 0;

  std::string operator()(const Band& band) const { return band_title(band, band_index); }
  std::string operator()(const Preamp& preamp) const {
    return preamp.channels.is_all() ? "" : fmt::format("Preamp {} dB", number_label(preamp.gain_db, 1, true));
  }
  std::string operator()(const GraphicCurve& curve) const {
    return fmt::format("Curve of {} points", curve.points.size());
  }
  std::string operator()(const Convolution& part) const {
    return std::filesystem::path(part.response->source).filename().string() +
           (part.response->is_missing() ? " (missing)" : "");
  }
  std::string operator()(const MadeRoom& room) const { return name_of(room.size, kRoomSizes).label; }
  std::string operator()(const Delay& delay) const {
    return fmt::format("Delay {:g} {}", delay.amount, delay.in_samples ? "samples" : "ms");
  }
  std::string operator()(const Copy& copy) const { return part_lines({.steps = {copy}}, {}).front().text; }
  std::string operator()(const Directive& directive) const {
    using enum Directive::Kind;
    if (directive.kind == kSkippedPlugin) return fmt::format("{} (skipped)", directive.text);
    if (directive.kind == kNextPreset) return "Then the next preset:";
    if (directive.kind == kPartBegins || directive.kind == kPartEnds || directive.kind == kChannel ||
        directive.kind == kDeviceName)
      return {};
    return part_lines({.steps = {directive}}, {}).front().text;
  }
};

bool shapes_the_flow(const Step& step) {
  return std::holds_alternative<Copy>(step) || std::holds_alternative<Directive>(step);
}

bool is_idle_in(const EqReport* report, const Preset& preset, size_t place) {
  return report != nullptr && report->is_step_idle.size() == preset.steps.size() &&
         report->is_step_idle[place];
}

void draw_step(Link<EqEditor> editor, size_t place, size_t band_index, bool is_idle) {
  const Step& step = editor->preset().steps[place];
  std::string text = std::visit(StepLabel{band_index}, step);
  if (text.empty()) return;
  if (shapes_the_flow(step))
    return paragraph(text, {Type::kSmall, is_idle ? colour::kFaintText : colour::kDimText});
  const bool is_band = std::holds_alternative<Band>(step);
  if (!is_band && !channels_of(step).names.empty())
    text += fmt::format("  ·  {}", channels_label(channels_of(step)));
  Rect row = panel::next_row();
  ImGui::PushID(static_cast<int>(place));
  if (is_band) {
    if (touch_area(row, "band")) editor.send(&EqEditor::select, band_index);
  } else if (icon_button(row.cut_right(px(kControlHeight)), Icon::kClose, "Remove this from the preset")) {
    Preset edited = editor->preset();
    edited.steps.erase(edited.steps.begin() + place);
    editor.send(&EqEditor::set_preset, edited);
  }
  ImGui::PopID();
  const bool is_selected = is_band && editor->selected() == band_index;
  draw_text_in(row, text,
               {.colour = is_selected ? colour::kAccent
                          : is_idle   ? colour::kFaintText
                                      : colour::kText});
}

}  // namespace

std::vector<bool> idle_bands(const Preset& preset, const EqReport* report) {
  const std::vector<size_t> places = band_places(preset);
  std::vector<bool> is_idle(places.size());
  for (size_t i = 0; i < places.size(); ++i) is_idle[i] = is_idle_in(report, preset, places[i]);
  return is_idle;
}

void draw_steps_panel(Link<EqEditor> editor, const EqReport* report) {
  const Preset& preset = editor->preset();
  const std::vector<bool> is_effect = effect_steps(preset);
  std::vector<size_t> places;
  for (size_t place = 0; place < preset.steps.size(); ++place) {
    if (!is_effect[place] && !serves_middle_and_side(preset.steps[place])) places.push_back(place);
  }
  const bool has_order =
      std::ranges::any_of(places, [&](size_t place) { return shapes_the_flow(preset.steps[place]); });
  if (has_order && !panel::fold("Steps in order",
                                "This preset mixes channels or has conditions. Faint steps do not "
                                "count on this output.",
                                true))
    return;
  size_t band_index = 0;
  for (const size_t place : places) {
    const bool is_band = std::holds_alternative<Band>(preset.steps[place]);
    if (has_order || !is_band) draw_step(editor, place, band_index, is_idle_in(report, preset, place));
    band_index += is_band ? 1 : 0;
  }
}

}  // namespace twiddle::ui
