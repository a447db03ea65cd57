#include "ui/dialog.h"

#include "ui/widgets.h"

namespace twiddle::ui {

std::optional<Rect> begin_dialog(const char* id, std::string_view title, ImVec2 size) {
  const ImVec2 screen = ImGui::GetIO().DisplaySize;
  size = {std::min(px(size.x), screen.x - px(32)), std::min(px(size.y), screen.y - px(32))};
  const ImVec2 corner{std::round((screen.x - size.x) / 2), std::round((screen.y - size.y) / 2)};
  if (!ImGui::IsPopupOpen(id)) ImGui::OpenPopup(id);
  ImGui::SetNextWindowPos(corner);
  ImGui::SetNextWindowSize(size);
  if (!ImGui::BeginPopupModal(
          id, nullptr,
          ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove | ImGuiWindowFlags_NoScrollWithMouse))
    return std::nullopt;
  Rect area = Rect{corner.x, corner.y, corner.x + size.x, corner.y + size.y}.inset(px(24), px(16));
  draw_text_in(area.cut_top(px(32)), title, {Type::kTitle});
  area.cut_top(px(8));
  return area;
}

void end_dialog(bool closes) {
  if (closes) ImGui::CloseCurrentPopup();
  ImGui::EndPopup();
}

void draw_question(Workspace& workspace) {
  if (!workspace.question) return;
  constexpr float kWidth = 480;
  const float text_height = wrapped_size(workspace.question->text, px(kWidth - 48)).y * 100 / px(100);
  std::optional<Rect> area = begin_dialog("question", workspace.question->title, {kWidth, 128 + text_height});
  if (!area) return;
  const Question question = *workspace.question;
  draw_wrapped(area->min(), area->width(), question.text, {.colour = colour::kDimText});
  Rect buttons = area->cut_bottom(px(32));
  const Question::Answer* chosen =
      enter_pressed() && !ImGui::IsWindowAppearing() ? question.answers.data() : nullptr;
  for (const Question::Answer& answer : question.answers) {
    const Look look = &answer == question.answers.data() ? Look::kPrimary : Look::kPlain;
    if (button(buttons.cut_right(button_width(answer.label) + px(8)), answer.label, "", look))
      chosen = &answer;
    buttons.cut_right(px(8));
  }
  const bool closes =
      button(buttons.cut_right(px(80)), "Cancel", "", Look::kQuiet) || escape_pressed() || chosen != nullptr;
  end_dialog(closes);
  if (closes) workspace.question.reset();
  if (chosen != nullptr) workspace.notices.attempt(chosen->action);
}

}  // namespace twiddle::ui
