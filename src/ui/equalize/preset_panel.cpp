#include "ui/equalize/preset_panel.h"

#include <fmt/core.h>

#include "formats/presets/built_in_presets.h"
#include "ui/panel.h"

namespace twiddle::ui {
namespace {

std::string document_label(const EqDocument& document) {
  if (!document.is_unsaved()) return document.name();
  if (document.file_state() == EqDocument::FileState::kAsRead) return document.name() + "  (edited)";
  return document.name() + (document.path().empty() ? "  (not saved)" : "  (not as its file)");
}

void draw_preset_menu(const EqDocument& document, Link<EqFiles> files) {
  if (!begin_menu(panel::next_row(), document_label(document), "Built-in and recent presets")) return;
  for (const BuiltInPreset& preset : built_in_presets()) {
    if (menu_item(preset.title, document.path().empty() && preset.title == document.name()))
      files.send(&EqFiles::open, read_built_in(preset));
  }
  const std::vector<std::filesystem::path> recent = files->recent_presets();
  if (!recent.empty()) menu_heading("Recent");
  for (const std::filesystem::path& path : recent) {
    if (menu_item(path.stem().string(), path == document.path())) files.send(&EqFiles::open_file, path);
  }
  if (const std::vector<StoredCurve> spares = files->spares(); !spares.empty()) {
    menu_heading("Set aside, not saved");
    for (const StoredCurve& spare : spares) {
      if (menu_item(spare.name)) files.send(&EqFiles::open_spare, spare);
    }
    if (menu_item("Forget these…")) files.send(&EqFiles::ask_to_forget_spares);
  }
  end_menu();
}

}  // namespace

void draw_preset_panel(Link<EqEditor> editor, Link<EqFiles> files) {
  panel::heading("Preset");
  draw_preset_menu(editor->document(), files);
  const std::vector<Rect> cells = panel::columns(2);
  if (button(cells[0], "Open…",
             "Open a preset from AutoEq, REW or Equalizer APO. You can also drop it on the window."))
    files.send(&EqFiles::ask_to_open);
  if (button(cells[1], "Save as…", "Save this curve as a file that Equalizer APO reads too (Ctrl+S)"))
    files.send(&EqFiles::save_as);
  if (double gain_db = editor->preset().common_preamp_db();
      panel::number("Preamp", gain_db, {-60, 30, "%.1f dB", 0.05},
                    "The gain of the whole sound. The curve is drawn without it.")) {
    editor.send(&EqEditor::set_preamp_db, gain_db);
  }
}

void draw_eq_output_panel(EqualizePreferences& preferences, const SoundControl& sound, Link<EqFiles> files) {
  const std::shared_ptr<const EqReport>& report = sound.state().eq.report;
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
    panel::readout("Filter delay", fmt::format("{:.1f} ms", 1000 * report->delay_frames / sound.eq_rate_hz()),
                   "Narrow bass bands need more. Exported files have none.");
  }
  if (button(panel::next_row(), "Add an impulse response…",
             "A filter as a sound file, such as a room correction. All the sound goes through it.")) {
    files.send(&EqFiles::ask_to_add_impulse_response);
  }
  for (const std::string& warning : report ? report->warnings : std::vector<std::string>{})
    paragraph(capitalised(warning), {Type::kSmall, colour::kCaution});
}

}  // namespace twiddle::ui
