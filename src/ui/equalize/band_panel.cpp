#include "ui/equalize/band_panel.h"

#include <fmt/core.h>

#include "eq/band_list.h"
#include "plot/axis.h"
#include "ui/panel.h"

namespace twiddle::ui {
namespace {

constexpr std::array<Named<int>, 9> kCutSlopes{{
    {1, "6", "6 dB/oct"},
    {2, "12", "12 dB/oct"},
    {4, "24", "24 dB/oct"},
    {6, "36", "36 dB/oct"},
    {8, "48", "48 dB/oct"},
    {10, "60", "60 dB/oct"},
    {12, "72", "72 dB/oct"},
    {14, "84", "84 dB/oct"},
    {16, "96", "96 dB/oct"},
}};

void draw_band_picker(Link<EqEditor> editor) {
  const std::vector<Band> bands = editor->bands();
  const Band* selected = editor->selected_band();
  if (!begin_menu(panel::next_row(),
                  selected != nullptr ? band_title(*selected, *editor->selected())
                  : bands.empty()     ? "No bands yet"
                                      : "Choose a band",
                  "All bands of this curve")) {
    return;
  }
  for (size_t i = 0; i < bands.size(); ++i) {
    if (menu_item(band_title(bands[i], i), editor->selected() == i)) editor.send(&EqEditor::select, i);
  }
  if (menu_item("Add a band")) editor.send(&EqEditor::add_band, 1000, 0);
  end_menu();
}

void draw_shape(Band& band) {
  if (FilterType type = band.type;
      panel::choice("Type", type, kFilterTypes,
                    "A bell changes one region, a shelf all above or below, and a cut removes that.")) {
    band.set_type(type);
  }
  panel::number("Frequency", band.frequency_hz, {1, 96000, "%.5g Hz", 0.004, true},
                "Where the band acts. Drag, or click to type.");
  if (has_gain(band.type))
    panel::number("Gain", band.gain_db, {-60, 60, "%.1f dB", 0.05},
                  "How much louder or softer. Drag, or click to type.");
  if (is_cut(band.type) && panel::choice("Slope", band.cut_order, kCutSlopes,
                                         "How fast the sound falls away beyond the frequency")) {
    band.q = kButterworthQ;
    band.width_octaves.reset();
  }
  if (is_cut(band.type) && band.cut_order != 2) return;
  if (double q = band.nominal_q();
      panel::number("Q", q, {0.02, 200, "%.3g", 0.006, true},
                    "Higher is narrower. The wheel over the band changes it too.")) {
    band.q = q;
    band.width_octaves.reset();
  }
}

void draw_channels(Band& band, bool can_choose) {
  const std::array<std::pair<const char*, ChannelChoice>, 5> choices{{{"All", {}},
                                                                      {"Left", {{"L"}}},
                                                                      {"Right", {{"R"}}},
                                                                      {"Middle", middle_channel()},
                                                                      {"Side", side_channel()}}};
  std::string shown = band.channels.names.empty() ? "All" : channels_label(band.channels);
  for (const auto& [label, channels] : choices) shown = channels == band.channels ? label : shown;
  if (!can_choose)
    return panel::readout("Channel", shown,
                          "The preset's own conditions or Copy lines choose this band's channels");
  if (!begin_menu(panel::labelled_row("Channel"), shown,
                  "Where the band acts. The middle is what left and right share, such as a voice; the side "
                  "is the rest."))
    return;
  for (const auto& [label, channels] : choices) {
    if (menu_item(label, channels == band.channels)) band.channels = channels;
  }
  end_menu();
}

}  // namespace

std::string band_title(const Band& band, size_t index) {
  const std::string title = band.type == FilterType::kCoefficients
                                ? fmt::format("{}  Coefficients", index + 1)
                                : fmt::format("{}  {}, {}", index + 1, name_of(band.type, kFilterTypes).label,
                                              frequency_label(band.frequency_hz));
  return fmt::format("{}{}{}", title, band.channels.names.empty() ? "" : "  ·  ",
                     channels_label(band.channels));
}

void draw_band_panel(Link<EqEditor> editor) {
  panel::heading("Band");
  draw_band_picker(editor);
  const std::optional<size_t> index = editor->selected();
  if (!index)
    return paragraph(
        "Double click the plot to add a band. Drag it to move it, and turn the wheel on it for its width.");
  Band band = *editor->selected_band();
  if (band.type != FilterType::kCoefficients) draw_shape(band);
  draw_channels(band, can_choose_channels(editor->preset(), band_places(editor->preset())[*index]));
  const std::vector<Rect> cells = panel::columns(3);
  if (button(cells[0], "Mute", "Switch this band off, but keep it (M)",
             band.enabled ? Look::kPlain : Look::kOn))
    band.enabled = !band.enabled;
  if (band != *editor->selected_band()) editor.send(&EqEditor::set_band, *index, band);
  if (button(cells[1], "Solo", "Hear only the slice of the sound that this band works on (S)",
             editor->is_soloed() ? Look::kOn : Look::kPlain))
    editor.send(&EqEditor::set_soloed, !editor->is_soloed());
  if (button(cells[2], "Delete", "Remove this band (Delete)")) editor.send(&EqEditor::remove_band, *index);
}

}  // namespace twiddle::ui
