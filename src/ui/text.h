#pragma once

#include <string>
#include <string_view>

#include "ui/fonts.h"
#include "ui/theme.h"

// All text goes through here and none through ImGui's labels, to which % and ## mean something.
namespace twiddle::ui {

enum class Align { kLeft, kCentre, kRight };

struct TextStyle {
  Type type = Type::kBody;
  ImU32 colour = colour::kText;
  Align align = Align::kLeft;
};

float text_width(std::string_view text, Type type = Type::kBody);

/// One line, whose middle height and aligned end are at `anchor`. Returns the room that it took.
Rect draw_text(ImVec2 anchor, std::string_view text, TextStyle style = {});

/// One line in the middle height of `area`, ending in … if it is too long.
Rect draw_text_in(const Rect& area, std::string_view text, TextStyle style = {});

ImVec2 wrapped_size(std::string_view text, float width, Type type = Type::kBody);
void draw_wrapped(ImVec2 corner, float width, std::string_view text, TextStyle style = {});

/// Wrapped text as the next item of the current window.
void paragraph(std::string_view text, TextStyle style = {Type::kSmall, colour::kDimText}, float width = 0);

/// An error message as a sentence of its own.
std::string capitalised(std::string text);

}  // namespace twiddle::ui
