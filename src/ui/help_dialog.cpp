#include "ui/help_dialog.h"

#include "ui/dialog.h"
#include "ui/widgets.h"

namespace twiddle::ui {

void draw_help(bool& is_open) {
  if (!is_open) return;
  constexpr float kRowHeight = 28;
  constexpr float kHeightAroundRows = 128;
  const size_t rows = (shortcuts().size() + 1) / 2;
  std::optional<Rect> area = begin_dialog("help", "Keys", {736, kHeightAroundRows + rows * kRowHeight});
  if (!area) return;
  Rect footer = area->cut_bottom(px(40));
  const float row_height = std::min(px(kRowHeight), std::floor(area->height() / rows));
  std::array columns{area->cut_left(std::round(area->width() / 2)), *area};
  for (size_t i = 0; i < shortcuts().size(); ++i) {
    Rect row = columns[i / rows].cut_top(row_height);
    const Rect cap = row.cut_left(px(80)).with_height(px(22)).cut_left(
        std::round(text_width(shortcuts()[i].keys, Type::kSmall)) + px(14));
    fill(cap, colour::kControlHovered, px(5));
    draw_text(cap.centre(), shortcuts()[i].keys, {Type::kSmall, colour::kText, Align::kCentre});
    draw_text_in(row, shortcuts()[i].meaning, {.colour = colour::kDimText});
  }
  is_open = !(button(footer.cut_right(px(88)).with_height(px(32)), "Close", "", Look::kPrimary) ||
              escape_pressed() || enter_pressed());
  draw_wrapped({footer.left, footer.top + px(6)}, footer.width() - px(16),
               "In a plot the wheel zooms, dragging an axis pans, and a double click on it resets it. Drag a "
               "number to change it, or click it and type.",
               {Type::kSmall, colour::kDimText});
  end_dialog(!is_open);
}

}  // namespace twiddle::ui
