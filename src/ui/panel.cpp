#include "ui/panel.h"

#include "plot/axis.h"

namespace twiddle::ui::panel {

Rect next_row(float height) {
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  const Rect row{corner.x, corner.y, corner.x + ImGui::GetContentRegionAvail().x, corner.y + px(height)};
  ImGui::Dummy(row.size());
  return row;
}

std::vector<Rect> columns(size_t count) {
  const Rect row = next_row();
  const float pitch = (row.width() + px(6)) / count;
  std::vector<Rect> cells(count, row);
  for (size_t i = 0; i < count; ++i) {
    cells[i].left = std::round(row.left + i * pitch);
    cells[i].right = std::round(row.left + (i + 1) * pitch) - px(6);
  }
  return cells;
}

Rect labelled_row(std::string_view label) {
  Rect row = next_row();
  draw_text_in(row.cut_left(px(92)), label, {.colour = colour::kDimText});
  return row;
}

void heading(std::string_view title) {
  const bool is_first = ImGui::GetCursorPosY() <= ImGui::GetCursorStartPos().y + ImGui::GetScrollY();
  draw_text_in(next_row(is_first ? 20 : 32).cut_bottom(px(20)), title, {Type::kStrong});
}

bool fold(std::string_view title, std::string_view tip, bool opens_by_itself) {
  Rect row = next_row(32).cut_bottom(px(24));
  const ImGuiID id = ImGui::GetID(title.data(), title.data() + title.size());
  bool open = ImGui::GetStateStorage()->GetBool(id, opens_by_itself);
  const bool is_clicked = touch_area(row, tip);
  open = open != is_clicked;
  if (open || is_clicked) ImGui::GetStateStorage()->SetBool(id, open);
  const ImU32 ink = open || ImGui::IsItemHovered() ? colour::kText : colour::kDimText;
  draw_icon(open ? Icon::kDown : Icon::kRight, row.cut_right(px(16)).centre(), ink);
  draw_text_in(row, title, {Type::kStrong, ink});
  tooltip(tip);
  return open;
}

void slid_number(std::string_view label, double& value, const NumberRange& range, double grain,
                 std::string_view tip) {
  Rect row = next_row(38);
  const Rect track = row.cut_bottom(px(14));
  number_field(row.cut_right(px(96)), value, range, tip);
  draw_text_in(row, label, {.colour = colour::kDimText});
  const Axis scale{range.least, range.most, range.proportional};
  if (double share = scale.share_of(value); slider(track, share, std::string(tip) + ' '))
    value = std::clamp(grain * std::round(scale.value_at(share) / grain), range.least, range.most);
}

void readout(std::string_view label, std::string_view value, std::string_view tip) {
  Rect row = next_row(18);
  tooltip(tip);
  row.right = draw_text_in(row, value, {.align = Align::kRight}).left - px(4);
  draw_text_in(row, label, {.colour = colour::kDimText});
}

}  // namespace twiddle::ui::panel
