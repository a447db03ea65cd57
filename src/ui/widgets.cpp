#include "ui/widgets.h"

#include <cmath>

namespace twiddle::ui {
namespace {

constexpr double kTooltipDelaySeconds = 0.5;

}  // namespace

ImU32 draw_button_ground(const Rect& area, Look look) {
  const bool hovered = ImGui::IsItemHovered();
  ImU32 ground = hovered ? colour::kControlHovered : look == Look::kPlain ? colour::kControl : 0;
  if (look == Look::kOn) ground = colour::faded(colour::kAccent, hovered ? 0.26F : 0.16F);
  if (look == Look::kPrimary) ground = colour::faded(colour::kAccent, hovered ? 1.0F : 0.88F);
  fill(area, ImGui::GetColorU32(ground), px(6));
  if (look == Look::kOn) {  // An outline too, for those who do not see the colour.
    canvas().AddRect(area.min(), area.max(), ImGui::GetColorU32(colour::faded(colour::kAccent, 0.45F)),
                     px(6));
    return colour::kAccent;
  }
  return look == Look::kPrimary             ? colour::kGround
         : look == Look::kQuiet && !hovered ? colour::kDimText
                                            : colour::kText;
}

void tooltip(std::string_view text) {
  static ImVec2 resting_on;
  static double resting_since = 0;
  static int last_frame = 0;
  if (text.empty() || !ImGui::IsItemHovered(ImGuiHoveredFlags_AllowWhenDisabled) || ImGui::IsAnyItemActive())
    return;
  // Right after a click it would cover what the click has done.
  const ImGuiIO& io = ImGui::GetIO();
  if (std::hypot(io.MousePos.x - io.MouseClickedPos[0].x, io.MousePos.y - io.MouseClickedPos[0].y) < px(4))
    return;
  const ImVec2 item = ImGui::GetItemRectMin();
  if (item.x != resting_on.x || item.y != resting_on.y || ImGui::GetFrameCount() > last_frame + 1)
    resting_since = ImGui::GetTime();
  resting_on = item;
  last_frame = ImGui::GetFrameCount();
  if (ImGui::GetTime() - resting_since < kTooltipDelaySeconds) return;
  ImGui::PushStyleVar(ImGuiStyleVar_Alpha, 1);
  ImGui::BeginTooltip();
  paragraph(text, {Type::kSmall}, px(280));
  ImGui::EndTooltip();
  ImGui::PopStyleVar();
}

bool touch_area(const Rect& area, std::string_view id) {
  const Identity identity(id);
  ImGui::SetCursorScreenPos(area.min());
  return ImGui::InvisibleButton("area", area.size());
}

bool button(const Rect& area, std::string_view label, std::string_view tip, Look look) {
  const Identity identity(label);
  const bool clicked = touch_area(area, tip);
  draw_text_in(
      area.inset(px(2), 0), label,
      {look == Look::kPrimary ? Type::kStrong : Type::kBody, draw_button_ground(area, look), Align::kCentre});
  tooltip(tip);
  return clicked;
}

bool icon_button(const Rect& area, Icon icon, std::string_view tip, Look look) {
  const bool clicked = touch_area(area, tip);
  draw_icon(icon, area.centre(), draw_button_ground(area, look));
  tooltip(tip);
  return clicked;
}

float button_width(std::string_view label) {
  return std::round(text_width(label, Type::kStrong)) + px(24);
}

bool toggle(const Rect& area, bool& on, std::string_view tip) {
  const bool clicked = touch_area(area, tip);
  if (clicked) on = !on;
  const Rect track = Rect(area).cut_right(px(32)).with_height(px(18));
  const float radius = track.height() / 2;
  fill(track,
       ImGui::GetColorU32(on                       ? colour::kAccent
                          : ImGui::IsItemHovered() ? colour::kFaintText
                                                   : colour::kControlHovered),
       radius);
  canvas().AddCircleFilled({on ? track.right - radius : track.left + radius, track.centre().y},
                           radius - px(3), ImGui::GetColorU32(on ? colour::kGround : colour::kDimText), 20);
  tooltip(tip);
  return clicked;
}

bool slider(const Rect& area, double& share, std::string_view tip) {
  touch_area(area, tip);
  const Rect track = area.inset(px(6), 0).with_height(px(4));
  const bool dragged = ImGui::IsItemActive();
  if (dragged) share = std::clamp<double>((ImGui::GetMousePos().x - track.left) / track.width(), 0, 1);
  const float x = std::round(track.left + std::clamp(static_cast<float>(share), 0.0F, 1.0F) * track.width());
  fill(track, colour::kControlHovered, px(2));
  fill({track.left, track.top, x, track.bottom}, colour::kAccent, px(2));
  canvas().AddCircleFilled({x, track.centre().y}, px(dragged || ImGui::IsItemHovered() ? 7 : 5),
                           colour::kText, 20);
  tooltip(tip);
  return dragged;
}

}  // namespace twiddle::ui
