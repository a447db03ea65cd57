#include "ui/theme.h"

#include <initializer_list>

namespace twiddle::ui {
namespace {

float layout_scale = 1;

void set_colours(ImGuiStyle& style) {
  const auto set = [&](ImU32 value, std::initializer_list<ImGuiCol> roles) {
    for (const ImGuiCol role : roles) style.Colors[role] = ImGui::ColorConvertU32ToFloat4(value);
  };
  set(colour::kText, {ImGuiCol_Text});
  set(colour::kFaintText,
      {ImGuiCol_TextDisabled, ImGuiCol_ScrollbarGrabHovered, ImGuiCol_ScrollbarGrabActive});
  set(colour::kGround, {ImGuiCol_WindowBg});
  set(IM_COL32(22, 26, 33, 255), {ImGuiCol_PopupBg});
  set(colour::kControl, {ImGuiCol_FrameBg, ImGuiCol_Button, ImGuiCol_Header});
  set(colour::kControlHovered,
      {ImGuiCol_FrameBgHovered, ImGuiCol_FrameBgActive, ImGuiCol_ButtonHovered, ImGuiCol_ButtonActive,
       ImGuiCol_HeaderHovered, ImGuiCol_HeaderActive, ImGuiCol_ScrollbarGrab, ImGuiCol_Border});
  set(colour::kLine, {ImGuiCol_Separator});
  set(colour::faded(colour::kAccent, 0.3F), {ImGuiCol_TextSelectedBg});
  set(IM_COL32(0, 0, 0, 150), {ImGuiCol_ModalWindowDimBg});
  set(0, {ImGuiCol_ChildBg, ImGuiCol_ScrollbarBg, ImGuiCol_NavHighlight});
}

}  // namespace

float exact_px(float length) {
  return length * layout_scale;
}

float px(float length) {
  return std::max(std::round(length * layout_scale), 1.0F);
}

void apply_theme(float scale) {
  layout_scale = scale;
  ImGuiStyle style;
  style.WindowPadding = {px(8), px(8)};
  style.FramePadding = {px(8), px(5)};
  style.ItemSpacing = {px(8), px(4)};
  style.WindowBorderSize = style.ChildBorderSize = 0;
  style.PopupBorderSize = 1;
  style.FrameRounding = style.ScrollbarRounding = px(6);
  style.PopupRounding = style.WindowRounding = px(8);
  style.ScrollbarSize = px(10);
  style.DisabledAlpha = 0.4F;
  set_colours(style);
  ImGui::GetStyle() = style;
}

}  // namespace twiddle::ui
