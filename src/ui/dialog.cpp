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

void QuestionDialog::draw() {
  constexpr float kWidth = 480;
  constexpr double kGlanceSeconds = 0.35;  // Longer than a double press or a double click takes.
  const Question& question = *prompts_->question();
  if (shown_number_ != prompts_->question_number()) {
    shown_number_ = prompts_->question_number();
    shown_at_seconds_ = ImGui::GetTime();
  }
  const float text_height = wrapped_size(question.text, px(kWidth - 48)).y / exact_px(1);
  std::optional<Rect> area = begin_dialog("question", question.title, {kWidth, 128 + text_height});
  if (!area) return;
  draw_wrapped(area->min(), area->width(), question.text, {.colour = colour::kDimText});
  Rect buttons = area->cut_bottom(px(32));
  std::optional<size_t> chosen;
  if (enter_pressed()) chosen = 0;
  for (size_t i = 0; i < question.answers.size(); ++i) {
    const std::string& label = question.answers[i].label;
    if (button(buttons.cut_right(button_width(label) + px(8)), label, "",
               i == 0 ? Look::kPrimary : Look::kPlain))
      chosen = i;
    buttons.cut_right(px(8));
  }
  if (ImGui::GetTime() - shown_at_seconds_ < kGlanceSeconds) chosen.reset();
  const bool closes =
      button(buttons.cut_right(px(80)), "Cancel", "", Look::kQuiet) || escape_pressed() || chosen;
  end_dialog(closes);
  if (closes) prompts_.send(&Prompts::answer, chosen);
}

}  // namespace twiddle::ui
