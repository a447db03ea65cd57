#pragma once

#include <array>
#include <string_view>

#include "dsp/names.h"
#include "ui/icons.h"
#include "ui/text.h"

// Controls that are given their place. Each takes a tooltip, which also serves as its identity.
namespace twiddle::ui {

constexpr float kControlHeight = 26;

/// Shows `text` once the pointer has rested on the last item.
void tooltip(std::string_view text);

/// An invisible control. Returns whether it was clicked.
bool touch_area(const Rect& area, std::string_view id);

enum class Look { kPlain, kQuiet, kOn, kPrimary };

bool button(const Rect& area, std::string_view label, std::string_view tip, Look look = Look::kPlain);
bool icon_button(const Rect& area, Icon icon, std::string_view tip, Look look = Look::kQuiet);

/// The width that a button needs for its label.
float button_width(std::string_view label);

bool toggle(const Rect& area, bool& on, std::string_view tip);

/// A thin slider from 0 to 1. Returns whether it is being dragged.
bool slider(const Rect& area, double& share, std::string_view tip);

struct NumberRange {
  double least = 0;
  double most = 1;
  const char* format = "%.1f";  ///< As for printf, with the unit.
  double step = 0.1;            ///< For a pixel of dragging; on a proportional scale, a fraction.
  bool proportional = false;
};

/// Drag it, or click it and type whatever parse_typed_number() takes. Returns whether the value changed.
bool number_field(const Rect& area, double& value, NumberRange range, std::string_view tip);

/// Between frames. What has been typed counts in the next, as if Enter were pressed.
void end_typing();

/// Returns whether Enter was pressed.
bool text_field(const Rect& area, std::string& text, std::string_view tip);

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

/// Greys out the controls made during its life.
class DisabledIf {
public:
  explicit DisabledIf(bool disabled) { ImGui::BeginDisabled(disabled); }
  ~DisabledIf() { ImGui::EndDisabled(); }
  DisabledIf(const DisabledIf&) = delete;
  DisabledIf& operator=(const DisabledIf&) = delete;
};

}  // namespace twiddle::ui
