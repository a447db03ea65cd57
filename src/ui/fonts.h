#pragma once

#include <imgui.h>

#include <string_view>

// The font atlas holds only the characters that have been shown, so that the start is quick. A new one
// shows a frame later. What the built-in fonts cannot show goes to a TypesetLabel instead.
namespace twiddle::ui {

/// Three sizes, and the tuner's note, which grows with the window.
enum class Type { kSmall, kBody, kStrong, kTitle, kDisplay };

ImFont* font(Type type);
float line_height(Type type);
bool is_bold(Type type);

/// Above 1 where the desktop scales ImGui's coordinates itself, as Wayland does.
float pixels_per_point();

/// Makes sure that the next frame can draw these characters.
void require_glyphs(Type type, std::string_view text);
void require_display_height(float height);

/// Between frames. Returns whether the atlas was rebuilt, and needs a new texture.
bool update_fonts(float scale, float pixels_per_point);

}  // namespace twiddle::ui
