#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "dsp/names.h"
#include "ui/fields.h"
#include "ui/menu.h"
#include "ui/widgets.h"

// The rows of the side panel and of dialogs, one below the other. Each returns whether it changed.
namespace twiddle::ui::panel {

/// The room for one more row.
Rect next_row(float height = kControlHeight);

/// The same, in equal parts side by side.
std::vector<Rect> columns(size_t count);

/// Draws the label of a row, and returns the room for its control.
Rect labelled_row(std::string_view label);

void heading(std::string_view title);

/// A heading that folds its rows away. Returns whether they show. Once the user has closed it, it no longer
/// opens by itself.
bool fold(std::string_view title, std::string_view tip, bool opens_by_itself = false);

inline bool toggle(std::string_view label, bool& on, std::string_view tip) {
  const Rect row = next_row();
  draw_text_in(Rect(row).cut_left(row.width() - px(36)), label, {.colour = colour::kDimText});
  return ui::toggle(row, on, tip);
}

inline bool number(std::string_view label, double& value, NumberRange range, std::string_view tip) {
  return number_field(labelled_row(label), value, range, tip);
}

template <class Whole>
bool whole_number(std::string_view label, Whole& value, NumberRange range, std::string_view tip) {
  auto typed = static_cast<double>(value);
  const bool changed = number(label, typed, range, tip);
  if (changed) value = static_cast<Whole>(std::llround(typed));
  return changed;
}

/// With a slider under it, which moves in steps of `grain`.
void slid_number(std::string_view label, double& value, const NumberRange& range, double grain,
                 std::string_view tip);

/// A label and a value that cannot be changed.
void readout(std::string_view label, std::string_view value, std::string_view tip);

template <class Value, size_t N>
bool choice(std::string_view label, Value& value, const std::array<Named<Value>, N>& names,
            std::string_view tip) {
  return choice_menu(labelled_row(label), value, names, tip);
}

}  // namespace twiddle::ui::panel
