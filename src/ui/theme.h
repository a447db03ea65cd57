#pragma once

#include <imgui.h>

#include <algorithm>
#include <cmath>

namespace twiddle::ui {

namespace colour {
constexpr ImU32 kGround = IM_COL32(10, 12, 16, 255);
constexpr ImU32 kPanel = IM_COL32(17, 20, 26, 255);
constexpr ImU32 kControl = IM_COL32(29, 34, 43, 255);
constexpr ImU32 kControlHovered = IM_COL32(40, 46, 58, 255);
constexpr ImU32 kLine = IM_COL32(35, 40, 51, 255);
constexpr ImU32 kFaintLine = IM_COL32(21, 25, 32, 255);
constexpr ImU32 kText = IM_COL32(230, 233, 239, 255);
constexpr ImU32 kDimText = IM_COL32(146, 155, 170, 255);
constexpr ImU32 kFaintText = IM_COL32(92, 101, 116, 255);
constexpr ImU32 kAccent = IM_COL32(64, 220, 196, 255);
constexpr ImU32 kCaution = IM_COL32(255, 186, 92, 255);
constexpr ImU32 kAlarm = IM_COL32(255, 96, 96, 255);

constexpr ImU32 faded(ImU32 colour, float opacity) {
  return (colour & ~IM_COL32_A_MASK) | static_cast<ImU32>(255 * opacity) << IM_COL32_A_SHIFT;
}
}  // namespace colour

/// A length at 100%, in whole pixels at the current scale.
float px(float length);

/// The same unrounded, as for the width of a smooth line.
float exact_px(float length);

/// Styles ImGui afresh for a scale, where 1 is 100%.
void apply_theme(float scale);

struct Rect {
  float left = 0;
  float top = 0;
  float right = 0;
  float bottom = 0;

  bool operator==(const Rect&) const = default;

  float width() const { return right - left; }
  float height() const { return bottom - top; }
  ImVec2 min() const { return {left, top}; }
  ImVec2 max() const { return {right, bottom}; }
  ImVec2 size() const { return {std::max(width(), 1.0F), std::max(height(), 1.0F)}; }
  ImVec2 centre() const { return {(left + right) / 2, (top + bottom) / 2}; }
  bool contains(ImVec2 point) const {
    return point.x >= left && point.x < right && point.y >= top && point.y < bottom;
  }
  bool overlaps(const Rect& other) const {
    return left < other.right && other.left < right && top < other.bottom && other.top < bottom;
  }
  Rect inset(float x, float y) const { return {left + x, top + y, right - x, bottom - y}; }

  /// Of that height, around the same middle.
  Rect with_height(float new_height) const {
    const float new_top = std::round(centre().y - new_height / 2);
    return {left, new_top, right, new_top + new_height};
  }

  // Each takes a strip off one side, and returns the strip.
  Rect cut_left(float amount) { return {(left += amount) - amount, top, left, bottom}; }
  Rect cut_right(float amount) { return {right -= amount, top, right + amount, bottom}; }
  Rect cut_top(float amount) { return {left, (top += amount) - amount, right, top}; }
  Rect cut_bottom(float amount) { return {left, bottom -= amount, right, bottom + amount}; }
};

inline ImDrawList& canvas() {
  return *ImGui::GetWindowDrawList();
}

inline void fill(const Rect& area, ImU32 colour, float rounding = 0) {
  canvas().AddRectFilled(area.min(), area.max(), colour, rounding);
}

}  // namespace twiddle::ui
