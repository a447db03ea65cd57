#include "plot/picture_text.h"

#include <stb_truetype.h>

#include <algorithm>
#include <cmath>

#include "plot/built_in_fonts.h"
#include "plot/characters.h"
#include "plot/typeset_text.h"

namespace twiddle {
namespace {

constexpr Rgb kTitleInk{230, 233, 239};

struct PlacedGlyph {
  const stbtt_fontinfo* font;
  int code;
  float scale;
  double x;
};

/// Calls `visit` with each glyph, and returns the width of them all.
template <class Visit>
double lay_out(std::string_view text, double text_height, const Visit& visit) {
  double x = 0;
  while (!text.empty()) {
    char32_t code = take_character(text);
    if (built_in_font_for(code) == nullptr) code = kReplacementCharacter;
    const stbtt_fontinfo* font = built_in_font_for(code);
    const PlacedGlyph glyph{font, static_cast<int>(code), stbtt_ScaleForPixelHeight(font, text_height), x};
    visit(glyph);
    int advance = 0;
    stbtt_GetCodepointHMetrics(font, glyph.code, &advance, nullptr);
    x += advance * glyph.scale;
  }
  return x;
}

void write_built_in(Picture& picture, double x, double y, std::string_view text, double text_height,
                    Rgb ink) {
  const auto baseline = static_cast<int>(std::lround(y + (kAscentPerLine - 0.5) * text_height));
  lay_out(text, text_height, [&](const PlacedGlyph& glyph) {
    const double pen = std::floor(x + glyph.x);
    int columns = 0;
    int rows = 0;
    int left = 0;
    int top = 0;
    unsigned char* cover = stbtt_GetCodepointBitmapSubpixel(
        glyph.font, glyph.scale, glyph.scale, x + glyph.x - pen, 0, glyph.code, &columns, &rows, &left, &top);
    for (int i = 0; i < rows * columns; ++i)
      picture.blend(static_cast<int>(pen) + left + i % columns, baseline + top + i / columns, ink,
                    cover[i] / 255.0);
    stbtt_FreeBitmap(cover, nullptr);
  });
}

void write_typeset(Picture& picture, double x, double y, const TypesetText& text, Rgb ink) {
  const auto left = static_cast<int>(std::lround(x));
  const auto top = static_cast<int>(std::lround(y - text.height() / 2));
  const TypesetText::Image image = text.render(ink, -left, picture.width - left);
  for (int i = 0; i < std::ssize(image.pixels); ++i) {
    picture.blend(left + image.left + i % image.width, top + image.top + i / image.width,
                  image.pixels[i].colour, image.pixels[i].opacity / 255.0);
  }
}

}  // namespace

double picture_text_height(int picture_width, int picture_height) {
  return std::clamp(std::min(picture_width / 70.0, picture_height / 36.0), 9.0, 48.0);
}

double picture_text_width(std::string_view text, double text_height) {
  if (needs_typesetting(text)) return TypesetText(text, {text_height}).width();
  return lay_out(text, text_height, [](const PlacedGlyph&) {});
}

void write_label(Picture& picture, double x, double y, std::string_view text, double text_height,
                 TextEnd end) {
  const double left = x - picture_text_width(text, text_height) * static_cast<int>(end) / 2;
  if (needs_typesetting(text))
    return write_typeset(picture, left, y, TypesetText(text, {text_height}), kPictureInk);
  write_built_in(picture, left, y, text, text_height, kPictureInk);
}

void write_title(Picture& picture, double left, double right, std::string_view title, double text_height) {
  std::string shown(title);
  std::ranges::replace(shown, '\n', ' ');
  if (needs_typesetting(shown)) {
    const TypesetText::Style style{text_height, false, TypesetText::Overflow::kEndsInDots,
                                   static_cast<int>(right - left)};
    return write_typeset(picture, left, text_height, TypesetText(shown, style), kTitleInk);
  }
  std::string dots;
  while (!shown.empty() && left + picture_text_width(shown + dots, text_height) > right) {
    while (shown.size() > 1 && (shown.back() & 0xC0) == 0x80) shown.pop_back();
    shown.pop_back();
    dots = "…";
  }
  write_built_in(picture, left, text_height, shown + dots, text_height, kTitleInk);
}

}  // namespace twiddle
