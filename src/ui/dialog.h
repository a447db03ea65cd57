#pragma once

#include <optional>
#include <string_view>

#include "model/link.h"
#include "model/prompts.h"
#include "ui/keys.h"
#include "ui/theme.h"

namespace twiddle::ui {

/// A box over the dimmed window. If it returns an area, fill that and call end_dialog(). `size` is at 100%.
std::optional<Rect> begin_dialog(const char* id, std::string_view title, ImVec2 size);
void end_dialog(bool closes);

/// Shows the model's question. Only a fresh press or click, made once there was time to see it, answers.
class QuestionDialog {
public:
  explicit QuestionDialog(Link<Prompts> prompts) : prompts_(prompts) {}

  /// While there is a question.
  void draw();

private:
  Link<Prompts> prompts_;
  std::optional<uint64_t> shown_number_;
  double shown_at_seconds_ = 0;
};

}  // namespace twiddle::ui
