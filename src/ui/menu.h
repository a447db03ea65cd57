#pragma once

#include <array>
#include <string>
#include <string_view>

#include "dsp/names.h"
#include "ui/widgets.h"

namespace twiddle::ui {

/// A drop-down list. If it returns true, add menu items and call end_menu().
bool begin_menu(const Rect& area, std::string_view shown, std::string_view tip);

/// The same list, beside something that is no button.
bool begin_menu_at(const Rect& area, const std::string& id, bool opens_now);
bool menu_item(std::string_view label, bool chosen = false);
void menu_heading(std::string_view label);
void end_menu();

/// Returns whether the value changed.
template <class Value, size_t N>
bool choice_menu(const Rect& area, Value& value, const std::array<Named<Value>, N>& names,
                 std::string_view tip) {
  if (!begin_menu(area, name_of(value, names).label, tip)) return false;
  const Value before = value;
  for (const Named<Value>& name : names) {
    if (menu_item(name.label, name.value == before)) value = name.value;
  }
  end_menu();
  return value != before;
}

}  // namespace twiddle::ui
