#include "ui/analyze/selection_bar.h"

#include <fmt/core.h>

#include "ui/menu.h"
#include "ui/widgets.h"

namespace twiddle::ui {
namespace {

std::string span_label(const TimeSpan& time) {
  return fmt::format("{} to {}", fine_clock_label(time.start_seconds, 2),
                     fine_clock_label(time.end_seconds, 2));
}

std::string selection_label(const Selection& selection) {
  std::string label = span_label(selection.time);
  if (selection.low_hz && selection.high_hz)
    return fmt::format("{}  ·  {} to {}", label, frequency_label(*selection.low_hz),
                       frequency_label(*selection.high_hz));
  if (selection.low_hz) return fmt::format("{}  ·  over {}", label, frequency_label(*selection.low_hz));
  if (selection.high_hz) return fmt::format("{}  ·  under {}", label, frequency_label(*selection.high_hz));
  return label;
}

/// The first that fits whole.
void draw_fitting_text(const Rect& area, std::initializer_list<std::string> longest_first) {
  const auto* fitting = std::ranges::find_if(
      longest_first, [&](const std::string& text) { return text_width(text, Type::kSmall) <= area.width(); });
  if (fitting != longest_first.end()) draw_text_in(area, *fitting, {Type::kSmall, colour::kDimText});
}

void draw_selection_export(const Rect& area, const Selection& selection, Link<Exporter> exporter) {
  if (!begin_menu(area, "Save", "Save it as it is in the file, with no equalizer or noise reduction")) return;
  const auto offer = [&](std::string_view label, SoundPart part, bool is_cropped) {
    if (menu_item(label))
      exporter.send(&Exporter::ask_to_export_selection, SelectionExport{selection, part, is_cropped});
  };
  offer("The selection…", SoundPart::kAlone, true);
  offer("The selection, at its place in silence…", SoundPart::kAlone, false);
  offer("All but the selection…", SoundPart::kLeftOut, false);
  end_menu();
}

}  // namespace

void draw_selection_bar(Rect area, const RepairLinks& links) {
  const std::optional<Selection>& selection = links.selection->selection();
  if (!selection && links.cleaning->denoise().is_on) {
    draw_fitting_text(area, {"The pictures show the original. Export it to see it cleaned."});
    return;
  }
  if (!selection) {
    draw_fitting_text(area,
                      {"Click to go there. Drag on the waveform for a span, or on the picture for a box.",
                       "Click to go there, or drag to select."});
    return;
  }
  if (icon_button(area.cut_right(px(kControlHeight)), Icon::kClose, "Select nothing (Esc)"))
    links.selection.send(&FileSelection::clear);
  area.cut_right(px(4));
  draw_selection_export(area.cut_right(px(80)), *selection, links.exporter);
  const auto offer = [&](std::string_view label, std::string_view tip, bool is_on) {
    area.cut_right(px(4));
    return button(area.cut_right(button_width(label) - px(8)), label, tip, is_on ? Look::kOn : Look::kPlain);
  };
  if (area.width() > px(520) &&
      offer("Learn this noise", "Take this pause as the sample, and reduce its noise everywhere", false))
    links.cleaning.send(&Cleaning::learn_noise);
  const auto offer_part = [&](std::string_view label, std::string_view tip, SoundPart part) {
    const bool is_on = links.selection->part() == part;
    if (offer(label, tip, is_on))
      links.selection.send(&FileSelection::set_part, is_on ? SoundPart::kWhole : part);
  };
  offer_part("Left out", "Hear all but the selection", SoundPart::kLeftOut);
  offer_part("Alone", "Hear only the selection", SoundPart::kAlone);
  if (offer("Loop", "Play its span over and over", links.selection->loops()))
    links.selection.send(&FileSelection::set_loops, !links.selection->loops());
  area.cut_right(px(8));
  draw_fitting_text(area, {selection_label(*selection), span_label(selection->time),
                           fmt::format("{:.2f} s", selection->time.seconds())});
}

}  // namespace twiddle::ui
