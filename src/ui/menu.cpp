#include "ui/menu.h"

#include "ui/keys.h"

namespace twiddle::ui {

bool begin_menu(const Rect& area, std::string_view shown, std::string_view tip) {
  const bool is_clicked = touch_area(area, tip);
  Rect inside = area.inset(px(8), 0);
  const ImU32 ink = draw_button_ground(area, Look::kPlain);
  draw_icon(Icon::kDown, inside.cut_right(px(12)).centre(), colour::kDimText);
  draw_text_in(inside, shown, {.colour = ink});
  tooltip(tip);
  return begin_menu_at(area, std::to_string(std::hash<std::string_view>()(tip)), is_clicked);
}

bool begin_menu_at(const Rect& area, const std::string& id, bool opens_now) {
  if (opens_now) ImGui::OpenPopup(id.c_str());
  if (!ImGui::IsPopupOpen(id.c_str())) return false;

  // It opens toward the middle of the window, where there is room.
  const ImVec2 screen = ImGui::GetIO().DisplaySize;
  const bool upward = area.centre().y > 0.6F * screen.y;
  const bool leftward = area.centre().x > 0.5F * screen.x;
  ImGui::SetNextWindowPos(
      {leftward ? area.right : area.left, upward ? area.top - px(4) : area.bottom + px(4)}, ImGuiCond_Always,
      {leftward ? 1.0F : 0.0F, upward ? 1.0F : 0.0F});
  ImGui::SetNextWindowSizeConstraints({area.width(), 0},
                                      {(leftward ? area.right : screen.x - area.left) - px(8),
                                       (upward ? area.top : screen.y - area.bottom) - px(12)});
  ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {px(4), px(4)});
  const bool open = ImGui::BeginPopup(id.c_str(), ImGuiWindowFlags_NoMove);
  ImGui::PopStyleVar();
  return open;
}

bool menu_item(std::string_view label, bool chosen) {
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  Rect row{corner.x, corner.y, corner.x + std::max(ImGui::GetContentRegionAvail().x, px(40)),
           corner.y + px(kControlHeight)};
  ImGui::Dummy({text_width(label) + px(40), 0});  // Tells the list how wide to be.
  ImGui::PushID(static_cast<int>(corner.y - ImGui::GetWindowPos().y + ImGui::GetScrollY()));
  ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {0, 0});
  const bool clicked = touch_area(row, "item");
  ImGui::PopStyleVar();
  ImGui::PopID();
  if (chosen && ImGui::IsWindowAppearing()) ImGui::SetScrollHereY();
  if (ImGui::IsItemHovered()) fill(row, colour::kControlHovered, px(5));
  const Rect mark = row.cut_left(px(26));
  if (chosen) draw_icon(Icon::kCheck, mark.centre(), colour::kAccent);
  draw_text_in(row, label, {.colour = chosen ? colour::kAccent : colour::kText});
  if (clicked) ImGui::CloseCurrentPopup();
  return clicked;
}

void menu_heading(std::string_view label) {
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  draw_text({corner.x + px(26), corner.y + px(15)}, label, {Type::kSmall, colour::kDimText});
  ImGui::Dummy({text_width(label, Type::kSmall) + px(40), px(22)});
}

void end_menu() {
  if (escape_pressed()) ImGui::CloseCurrentPopup();
  ImGui::EndPopup();
}

}  // namespace twiddle::ui
