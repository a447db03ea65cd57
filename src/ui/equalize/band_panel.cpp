#include "ui/equalize/band_panel.h"

#include <fmt/core.h>

#include "eq/band_list.h"
#include "plot/axis.h"
#include "ui/panel.h"

namespace twiddle::ui {
namespace {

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

void draw_band_switches(Rect row, Link<EqEditor> editor) {
  if (icon_button(row.cut_right(px(28)), Icon::kClose, "Remove what is selected (Delete)"))
    editor.send(&EqEditor::remove_group);
  if (button(row.cut_left(std::round(row.width() / 2)), "Mute",
             "Switch what is selected off, but keep it (M)",
             editor->selected_band()->enabled ? Look::kQuiet : Look::kOn))
    editor.send(&EqEditor::toggle_group_muted);
  if (button(row, "Solo", "Hear only the slice of the sound that this band works on (S)",
             editor->is_soloed() ? Look::kOn : Look::kQuiet))
    editor.send(&EqEditor::set_soloed, !editor->is_soloed());
}

void draw_band_panel(Link<EqEditor> editor) {
  panel::heading("Band");
  draw_band_picker(editor);
  const std::optional<size_t> index = editor->selected();
  if (!index)
    return paragraph(
        "Pull a band out of the curve or a peak. The wheel sets its width. Drag around several to move them "
        "together.");
  Band band = *editor->selected_band();
  draw_channels(band, can_choose_channels(editor->preset(), band_places(editor->preset())[*index]));
  if (band != *editor->selected_band()) editor.send(&EqEditor::set_band, *index, band);
  if (band.type == FilterType::kCoefficients)
    draw_band_switches(panel::next_row(), editor);  // It has no handle.
}

}  // namespace twiddle::ui
