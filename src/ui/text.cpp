#include "ui/text.h"

#include <cfloat>

#include "ui/typeset_cache.h"

namespace twiddle::ui {
namespace {

TypesetLabel wrapped_label(std::string_view text, float width, Type type) {
  return {text, type, width > 0 ? TypesetText::Overflow::kWraps : TypesetText::Overflow::kRunsOn, width};
}

Rect place_line(ImVec2 anchor, float width, TextStyle style) {
  const float height = line_height(style.type);
  const ImVec2 corner{std::round(anchor.x - width * static_cast<float>(style.align) / 2),
                      std::round(anchor.y - height / 2)};
  return {corner.x, corner.y, corner.x + width, corner.y + height};
}

}  // namespace

float text_width(std::string_view text, Type type) {
  return wrapped_size(text, 0, type).x;
}

ImVec2 wrapped_size(std::string_view text, float width, Type type) {
  if (text.empty()) return {0, line_height(type)};
  if (needs_typesetting(text)) return wrapped_label(text, width, type).size();
  require_glyphs(type, text);
  return font(type)->CalcTextSizeA(line_height(type), FLT_MAX, width, text.data(), text.data() + text.size());
}

void draw_wrapped(ImVec2 corner, float width, std::string_view text, TextStyle style) {
  if (text.empty()) return;
  if (needs_typesetting(text))
    return wrapped_label(text, width, style.type).draw(corner, ImGui::GetColorU32(style.colour));
  require_glyphs(style.type, text);
  canvas().AddText(font(style.type), line_height(style.type), corner, ImGui::GetColorU32(style.colour),
                   text.data(), text.data() + text.size(), width);
}

Rect draw_text(ImVec2 anchor, std::string_view text, TextStyle style) {
  const Rect place = place_line(anchor, text_width(text, style.type), style);
  draw_wrapped(place.min(), 0, text, style);
  return place;
}

Rect draw_text_in(const Rect& area, std::string_view text, TextStyle style) {
  std::string shown(text);
  std::ranges::replace(shown, '\n', ' ');
  const ImVec2 anchor{area.left + area.width() * static_cast<float>(style.align) / 2, area.centre().y};
  if (needs_typesetting(shown)) {
    const TypesetLabel label(shown, style.type, TypesetText::Overflow::kEndsInDots, area.width());
    const Rect place = place_line(anchor, label.size().x, style);
    label.draw(place.min(), ImGui::GetColorU32(style.colour));
    return place;
  }
  if (text_width(shown, style.type) > area.width() + 0.5F) {
    const char* end = nullptr;
    const float room = std::max(area.width() - text_width("…", style.type), 0.0F);
    font(style.type)
        ->CalcTextSizeA(line_height(style.type), room, 0, shown.data(), shown.data() + shown.size(), &end);
    shown.resize(end - shown.data());
    shown += "…";
  }
  return draw_text(anchor, shown, style);
}

void paragraph(std::string_view text, TextStyle style, float width) {
  if (width == 0) width = ImGui::GetContentRegionAvail().x;
  draw_wrapped(ImGui::GetCursorScreenPos(), width, text, style);
  ImGui::Dummy(wrapped_size(text, width, style.type));
}

std::string capitalised(std::string text) {
  const bool starts_with_file_name = text.substr(0, text.find(' ')).find_first_of("./") != std::string::npos;
  if (!starts_with_file_name && !text.empty() && text[0] >= 'a' && text[0] <= 'z')
    text[0] = static_cast<char>(text[0] - 'a' + 'A');
  return text;
}

}  // namespace twiddle::ui
