#pragma once

#include <functional>
#include <string_view>

#include "ui/icons.h"
#include "ui/text.h"

// Controls that are given their place. Each takes a tooltip, which also serves as its identity.
namespace twiddle::ui {

constexpr float kControlHeight = 26;

/// Scopes the identity of the items made during its life.
struct Identity {
  explicit Identity(std::string_view text) {
    ImGui::PushID(static_cast<int>(std::hash<std::string_view>()(text)));
  }
  ~Identity() { ImGui::PopID(); }
  Identity(const Identity&) = delete;
  Identity& operator=(const Identity&) = delete;
};

/// Shows `text` once the pointer has rested on the last item.
void tooltip(std::string_view text);

/// An invisible control. Returns whether it was clicked.
bool touch_area(const Rect& area, std::string_view id);

enum class Look { kPlain, kQuiet, kOn, kPrimary };

/// Fills the last item's ground, and returns the colour for what goes on it.
ImU32 draw_button_ground(const Rect& area, Look look);

bool button(const Rect& area, std::string_view label, std::string_view tip, Look look = Look::kPlain);
bool icon_button(const Rect& area, Icon icon, std::string_view tip, Look look = Look::kQuiet);

/// The width that a button needs for its label.
float button_width(std::string_view label);

bool toggle(const Rect& area, bool& on, std::string_view tip);

/// A thin slider from 0 to 1. Returns whether it is being dragged.
bool slider(const Rect& area, double& share, std::string_view tip);

/// Greys out the controls made during its life.
class DisabledIf {
public:
  explicit DisabledIf(bool disabled) { ImGui::BeginDisabled(disabled); }
  ~DisabledIf() { ImGui::EndDisabled(); }
  DisabledIf(const DisabledIf&) = delete;
  DisabledIf& operator=(const DisabledIf&) = delete;
};

}  // namespace twiddle::ui
