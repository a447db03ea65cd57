#include "ui/line_edit.h"

#include <array>

#include "plot/characters.h"
#include "ui/stand_ins.h"
#include "ui/typeset_cache.h"

namespace twiddle::ui {
namespace {

/// Of the one box that is open for typing. Places count characters.
struct OpenLine {
  ImGuiID id = 0;
  size_t caret = 0;
  size_t anchor = 0;        ///< The other end of the selection.
  bool is_dragged = false;  ///< The pointer has set those two, and ImGui must follow.
  float scrolled_points = 0;
} open_line;

size_t place_of_byte(std::string_view text, int byte) {
  size_t place = 0;
  for (text = text.substr(0, byte); !text.empty(); take_character(text)) ++place;
  return place;
}

int byte_of_place(std::string_view text, size_t place) {
  std::string_view rest = text;
  for (; place > 0 && !rest.empty(); --place) take_character(rest);
  return static_cast<int>(text.size() - rest.size());
}

int exchange_caret_with_imgui(ImGuiInputTextCallbackData* box) {
  const std::string_view text(box->Buf, box->BufTextLen);
  if (open_line.is_dragged) {
    box->SelectionStart = byte_of_place(text, open_line.anchor);
    box->SelectionEnd = box->CursorPos = byte_of_place(text, open_line.caret);
    return 0;
  }
  const int other_end = box->SelectionStart == box->CursorPos ? box->SelectionEnd : box->SelectionStart;
  open_line.caret = place_of_byte(text, box->CursorPos);
  open_line.anchor = box->HasSelection() ? place_of_byte(text, other_end) : open_line.caret;
  return 0;
}

/// ImGui would go by the widths of its own glyphs.
void follow_pointer(const Rect& inside, const Rect& area, const TypesetText& text) {
  const bool is_pressed = ImGui::IsMouseClicked(0) && area.contains(ImGui::GetMousePos());
  open_line.is_dragged = is_pressed || (open_line.is_dragged && ImGui::IsMouseDown(0));
  if (!open_line.is_dragged) return;
  open_line.caret =
      text.place_at((ImGui::GetMousePos().x - inside.left + open_line.scrolled_points) * pixels_per_point());
  if (is_pressed && !ImGui::GetIO().KeyShift) open_line.anchor = open_line.caret;
}

void draw_open_line(const Rect& inside, const TypesetLabel& label) {
  const auto points = [](double pixels) {
    return std::round(static_cast<float>(pixels) / pixels_per_point());
  };
  const float caret_x = points(label.text().caret_x(open_line.caret));
  float& scrolled = open_line.scrolled_points;
  scrolled = std::min({scrolled, caret_x, label.size().x - inside.width()});
  scrolled = std::max({scrolled, caret_x - inside.width(), 0.0F});
  const float left = inside.left - scrolled;
  const auto [first, end] = std::minmax(open_line.caret, open_line.anchor);
  for (const TypesetText::Stretch& stretch : label.text().stretches(first, end)) {
    fill({left + points(stretch.left), inside.top, left + points(stretch.right), inside.bottom},
         ImGui::GetColorU32(ImGuiCol_TextSelectedBg));
  }
  label.draw({left, inside.top}, colour::kText);
  fill({left + caret_x, inside.top, left + caret_x + 1, inside.bottom}, colour::kText);
}

}  // namespace

bool edit_line(const Rect& area, std::string& text) {
  const char* const name = "##text";
  const ImGuiID id = ImGui::GetID(name);
  const Rect inside = area.inset(ImGui::GetStyle().FramePadding.x, 0).with_height(line_height(Type::kBody));
  std::array<char, 4096> buffer{};
  const std::string editable = with_stand_ins(text);
  editable.copy(buffer.data(), buffer.size() - 1);

  const bool is_typeset = needs_typesetting(editable);
  if (is_typeset) {
    ImGui::PushStyleColor(ImGuiCol_Text, 0);
    ImGui::PushStyleColor(ImGuiCol_TextSelectedBg, 0);
    if (open_line.id == id) follow_pointer(inside, area, TypesetLabel(text, Type::kBody).text());
  } else {
    require_glyphs(Type::kBody, editable);
    if (open_line.id == id) open_line.is_dragged = false;
  }
  const bool is_entered =
      ImGui::InputText(name, buffer.data(), buffer.size(),
                       ImGuiInputTextFlags_EnterReturnsTrue | ImGuiInputTextFlags_AutoSelectAll |
                           ImGuiInputTextFlags_CallbackAlways,
                       exchange_caret_with_imgui);
  if (buffer.data() != editable) text = without_stand_ins(buffer.data());
  if (ImGui::IsItemActive()) {
    open_line.id = id;
  } else if (open_line.id == id) {
    open_line = {};
  }
  if (!is_typeset) return is_entered;

  ImGui::PopStyleColor(2);
  const TypesetLabel label(text, Type::kBody);
  canvas().PushClipRect(area.inset(px(2), 0).min(), area.inset(px(2), 0).max(), true);
  if (open_line.id == id) {
    draw_open_line(inside, label);
  } else {
    label.draw(inside.min(), ImGui::GetColorU32(colour::kText));
  }
  canvas().PopClipRect();
  return is_entered;
}

}  // namespace twiddle::ui
