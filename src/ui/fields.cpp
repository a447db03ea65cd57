#include "ui/fields.h"

#include <imgui_internal.h>

#include <array>
#include <map>
#include <optional>
#include <utility>

#include "base/typed_number.h"
#include "ui/frame_wishes.h"
#include "ui/keys.h"
#include "ui/line_edit.h"

namespace twiddle::ui {
namespace {

constexpr double kRefusalSeconds = 4;

/// Makes the next ImGui frame fill `area`.
void place_next_frame(const Rect& area) {
  ImGui::SetCursorScreenPos(area.min());
  ImGui::SetNextItemWidth(area.width());
  ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {px(8), (area.height() - ImGui::GetFontSize()) / 2});
}

/// A number field that is open for typing.
struct NumberDraft {
  std::array<char, 32> text{};
  bool is_edited = false;  ///< Until then the text is only the value, rounded.
  int last_frame = 0;
};

/// What a number field could not read.
struct NumberRefusal {
  ImGuiID field = 0;
  double until_seconds = 0;
  std::string message;
};

/// Returns whether the field is still open.
bool edit_draft(const char* label, NumberDraft& draft) {
  const auto note_edit = [](ImGuiInputTextCallbackData* data) {
    static_cast<NumberDraft*>(data->UserData)->is_edited = true;
    return 0;
  };
  ImGui::InputText(label, draft.text.data(), draft.text.size(), ImGuiInputTextFlags_CallbackEdit, note_edit,
                   &draft);
  require_glyphs(Type::kBody, draft.text.data());
  draft.last_frame = ImGui::GetFrameCount();
  return ImGui::IsItemActive();
}

void draw_refusal(const Rect& field, std::string_view message) {
  canvas().AddRect(field.min(), field.max(), colour::kCaution, px(6));
  const bool upward = field.centre().y > 0.8F * ImGui::GetIO().DisplaySize.y;
  ImGui::SetNextWindowPos({field.right, upward ? field.top - px(4) : field.bottom + px(4)}, ImGuiCond_Always,
                          {1, upward ? 1.0F : 0.0F});
  // A window of its own, since BeginTooltip() would share one with whatever the pointer rests on.
  ImGui::Begin("##refusal", nullptr,
               ImGuiWindowFlags_Tooltip | ImGuiWindowFlags_NoInputs | ImGuiWindowFlags_NoDecoration |
                   ImGuiWindowFlags_AlwaysAutoResize | ImGuiWindowFlags_NoFocusOnAppearing);
  paragraph(message, {Type::kSmall, colour::kCaution}, px(216));
  ImGui::End();
}

}  // namespace

bool number_field(const Rect& area, double& value, NumberRange range, std::string_view tip) {
  static std::map<ImGuiID, NumberDraft> drafts;  // Two, in the frame in which Tab leaves one for the next.
  static NumberRefusal refusal;
  std::erase_if(drafts,
                [](const auto& entry) { return entry.second.last_frame < ImGui::GetFrameCount() - 1; });

  const Identity identity(tip);
  const char* const label = "##number";
  const ImGuiID id = ImGui::GetID(label);
  require_glyphs(Type::kBody, range.format);
  place_next_frame(area);
  double edited = value;
  // ImGui's drag control opens the text box. From then on a plain one of the same identity stands in for it,
  // so that ImGui neither filters the keys nor reads the number.
  if (const auto open = drafts.find(id); open == drafts.end()) {
    const auto speed = static_cast<float>(range.proportional ? std::abs(value) * range.step : range.step);
    ImGui::DragScalar(label, ImGuiDataType_Double, &edited, speed, &range.least, &range.most, range.format,
                      ImGuiSliderFlags_AlwaysClamp);
    if (ImGui::TempInputIsActive(id)) {
      drafts[id].last_frame = ImGui::GetFrameCount();
      edited = value;
    }
  } else if (!edit_draft(label, open->second)) {
    // What is typed counts only once it is whole: on the way to -30 dB, -3 dB would be loud.
    if (const NumberDraft& draft = open->second; draft.is_edited && !escape_pressed()) {
      const TypedQuantity quantity{unit_in_format(range.format), range.least, range.most};
      const std::optional<double> typed = parse_typed_number(draft.text.data(), quantity);
      if (typed) edited = std::max(range.least, std::min(*typed, range.most));
      if (!typed) refusal = {id, ImGui::GetTime() + kRefusalSeconds, typing_advice(quantity)};
    }
    drafts.erase(open);
  }
  ImGui::PopStyleVar();

  if (refusal.field == id && (ImGui::IsItemActive() || ImGui::GetTime() > refusal.until_seconds))
    refusal = {};
  if (refusal.field == id) {
    draw_refusal(area, refusal.message);
    wish_for_frame_in(refusal.until_seconds - ImGui::GetTime());
  } else {
    tooltip(tip);
  }
  return std::isfinite(edited) && std::exchange(value, edited) != edited;
}

void end_typing() {
  ImGui::ClearActiveID();
}

bool text_field(const Rect& area, std::string& text, std::string_view tip) {
  const Identity identity(tip);
  place_next_frame(area);
  const bool entered = edit_line(area, text);
  ImGui::PopStyleVar();
  tooltip(tip);
  return entered;
}

}  // namespace twiddle::ui
