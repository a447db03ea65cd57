#pragma once

#include <string_view>

struct stbtt_fontinfo;

// Inter, and DejaVu Sans for the signs that it lacks.
namespace twiddle {

/// The first that has the character, or else null.
const stbtt_fontinfo* built_in_font_for(char32_t code);

/// Whether their glyphs, one after the other from the left, show the text rightly. If not, see TypesetText.
bool built_in_fonts_can_show(std::string_view text);

// Inter's measures, as shares of a line's height.
constexpr double kEmPerLine = 0.826;
constexpr double kAscentPerLine = 0.8;

}  // namespace twiddle
