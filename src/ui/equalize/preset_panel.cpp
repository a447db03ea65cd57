#include "ui/equalize/preset_panel.h"

#include <fmt/core.h>

#include <utility>

#include "formats/built_in_presets.h"
#include "model/folder_listing.h"
#include "ui/panel.h"

namespace twiddle::ui {
namespace {

void draw_preset_menu(Workspace& workspace) {
  const EqDocument document = workspace.editor.document();
  if (!begin_menu(panel::next_row(), document.is_unsaved() ? document.name + "  (edited)" : document.name,
                  "Built-in and recent presets"))
    return;
  for (const BuiltInPreset& preset : built_in_presets()) {
    if (menu_item(preset.title, document.path.empty() && preset.title == document.name))
      workspace.eq_files.open(read_built_in(preset));
  }
  bool has_heading = false;
  for (const std::filesystem::path& path : std::vector(workspace.preferences.recent_files)) {
    if (!has_extension(path, {".txt"})) continue;
    if (!std::exchange(has_heading, true)) menu_heading("Recent");
    if (menu_item(path.stem().string(), path == document.path))
      workspace.notices.attempt([&] { workspace.open(path); });
  }
  end_menu();
}

/// One row for each part, with a button that removes it.
template <class Part, class Describe>
void draw_parts(std::vector<Part>& parts, const Describe& describe) {
  for (size_t i = 0; i < parts.size(); ++i) {
    std::string text = describe(parts[i]);
    if (text.empty()) continue;
    for (const std::string& name : parts[i].channels.names) (text += ' ') += name;
    Rect row = panel::next_row();
    ImGui::PushID(&parts[i]);
    const bool removed =
        icon_button(row.cut_right(px(kControlHeight)), Icon::kClose, "Remove this from the preset");
    ImGui::PopID();
    draw_text_in(row, text);
    if (removed) parts.erase(parts.begin() + i);
  }
}

}  // namespace

void draw_preset_panel(Workspace& workspace) {
  panel::heading("Preset");
  draw_preset_menu(workspace);
  const std::vector<Rect> cells = panel::columns(2);
  if (button(cells[0], "Open…",
             "Open a preset from AutoEq, REW or Equalizer APO. You can also drop it on the window."))
    workspace.eq_files.ask_to_open();
  if (button(cells[1], "Save as…", "Save this curve as a file that Equalizer APO reads too (Ctrl+S)"))
    workspace.eq_files.save_as();
  Preset& preset = workspace.editor.preset();
  if (double gain_db = preset.common_preamp_db();
      panel::number("Preamp", gain_db, {-60, 30, "%.1f dB", 0.05},
                    "The gain of the whole sound. The curve is drawn without it.")) {
    preset.set_common_preamp_db(gain_db);
  }
  draw_parts(preset.preamps, [](const Preamp& preamp) {
    return preamp.channels.names.empty() ? ""
                                         : fmt::format("Preamp {} dB", number_label(preamp.gain_db, 1, true));
  });
  draw_parts(preset.curves, [](const GraphicCurve& curve) {
    return fmt::format("Curve of {} points", curve.points.size());
  });
  draw_parts(preset.convolutions, [](const Convolution& part) {
    return std::filesystem::path(part.response->source).filename().string();
  });
  draw_parts(preset.delays, [](const Delay& delay) {
    return fmt::format("Delay {:g} {}", delay.amount, delay.in_samples ? "samples" : "ms");
  });
}

void draw_eq_output_panel(Workspace& workspace) {
  EqualizePreferences& preferences = workspace.preferences.equalize;
  const std::shared_ptr<const EqReport>& report = workspace.eq.report;
  panel::heading("Sound");
  panel::toggle("Avoid clipping", preferences.headroom,
                "Lowers the whole sound by as much as the curve rises over 0 dB, to protect your ears and "
                "keep it clean.");
  if (report && report->headroom_db >= 0.05)
    panel::readout("Gain lowered by", fmt::format("{:.1f} dB", report->headroom_db),
                   "How far the curve rises over 0 dB, with the preamp");
  panel::choice(
      "Phase", preferences.phase, kPhases,
      "Minimum has no delay and suits most uses. Linear keeps the waveform, at the price of a delay.");
  if (report && report->delay_frames > 0) {
    panel::readout("Filter delay",
                   fmt::format("{:.1f} ms", 1000 * report->delay_frames / workspace.eq_rate_hz()),
                   "Narrow bass bands need more. Exported files have none.");
  }
  if (button(panel::next_row(), "Add an impulse response…",
             "A recording of a room or a speaker, for correction, reverb or echo")) {
    workspace.eq_files.ask_to_add_impulse_response();
  }
  for (const std::string& warning : report ? report->warnings : std::vector<std::string>{})
    paragraph(capitalised(warning), {Type::kSmall, colour::kCaution});
}

}  // namespace twiddle::ui
