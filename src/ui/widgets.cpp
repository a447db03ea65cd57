#include "ui/widgets.h"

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

constexpr double kTooltipDelaySeconds = 0.5;
constexpr double kRefusalSeconds = 4;

/// Scopes the identity of the items made during its life.
struct Identity {
  explicit Identity(std::string_view text) {
    ImGui::PushID(static_cast<int>(std::hash<std::string_view>()(text)));
  }
  ~Identity() { ImGui::PopID(); }
  Identity(const Identity&) = delete;
  Identity& operator=(const Identity&) = delete;
};

/// Fills the last item's ground, and returns the colour for what goes on it.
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
