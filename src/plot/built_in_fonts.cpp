#include "plot/built_in_fonts.h"

#include <stb_truetype.h>

#include <algorithm>
#include <array>

#include "plot/characters.h"
#include "plot/embedded.h"

namespace twiddle {
namespace {

struct CodeRange {
  char32_t first;
  char32_t last;
};

/// A glyph for each of these is not enough: they join, stack, or change the order.
constexpr std::array<CodeRange, 9> kShapedRanges{{
    {0x0300, 0x036F},     // Combining accents
    {0x0483, 0x0489},     // Those of Cyrillic
    {0x0590, 0x1CFF},     // Hebrew, Arabic, and the scripts of India and South-East Asia
    {0x200B, 0x200F},     // Joiners and marks of direction
    {0x202A, 0x202E},     // Embeddings
    {0x2060, 0x206F},     // Isolates
    {0x20D0, 0x20FF},     // Combining marks for signs
    {0xFB1D, 0xFEFF},     // Presentation forms and variation selectors
    {0x10000, 0x10FFFF},  // Most emoji. ImGui's characters have only 16 bits.
}};

stbtt_fontinfo open_font(std::string_view file) {
  stbtt_fontinfo font{};
  stbtt_InitFont(&font, reinterpret_cast<const unsigned char*>(file.data()), 0);
  return font;
}

}  // namespace

const stbtt_fontinfo* built_in_font_for(char32_t code) {
  static const std::array fonts{open_font(embedded::text_font()), open_font(embedded::symbol_font())};
  for (const stbtt_fontinfo& font : fonts) {
    if (stbtt_FindGlyphIndex(&font, static_cast<int>(code)) != 0) return &font;
  }
  return nullptr;
}

bool built_in_fonts_can_show(std::string_view text) {
  constexpr char32_t kFirstAfterLatin1 = 0x100;
  while (!text.empty()) {
    const char32_t code = take_character(text);
    if (code < kFirstAfterLatin1) continue;
    const auto holds_it = [code](const CodeRange& range) {
      return code >= range.first && code <= range.last;
    };
    if (std::ranges::any_of(kShapedRanges, holds_it) || built_in_font_for(code) == nullptr) return false;
  }
  return true;
}

}  // namespace twiddle
