#include "plot/picture.h"

#include <png.h>
#include <stb_truetype.h>

#include <cmath>
#include <stdexcept>

#include "plot/embedded.h"

namespace twiddle {
namespace {

const stbtt_fontinfo& picture_font() {
  static const stbtt_fontinfo font = [] {
    stbtt_fontinfo info{};
    stbtt_InitFont(&info, reinterpret_cast<const unsigned char*>(embedded::text_font().data()), 0);
    return info;
  }();
  return font;
}

/// Calls `visit(code, x)` for each character of UTF-8 text, and returns the width of it all.
template <class Visit>
double lay_out(std::string_view text, float scale, const Visit& visit) {
  double x = 0;
  for (size_t i = 0; i < text.size();) {
    int code = static_cast<unsigned char>(text[i++]);
    if (code >= 0xC0) code &= code >= 0xF0 ? 0x07 : code >= 0xE0 ? 0x0F : 0x1F;
    for (int more = 0; more < 3 && i < text.size() && (text[i] & 0xC0) == 0x80; ++more)
      code = code << 6 | (text[i++] & 0x3F);
    visit(code, x);
    int advance = 0;
    stbtt_GetCodepointHMetrics(&picture_font(), code, &advance, nullptr);
    x += advance * scale;
  }
  return x;
}

/// libpng jumps back here on a fault, so nothing in here may need a destructor.
bool write_png(const Picture& picture, png_structp png, png_infop info, std::string& bytes) {
  if (setjmp(png_jmpbuf(png)) != 0) return false;
  const auto append = [](png_structp writer, png_bytep data, size_t size) {
    static_cast<std::string*>(png_get_io_ptr(writer))->append(reinterpret_cast<const char*>(data), size);
  };
  png_set_write_fn(png, &bytes, append, [](png_structp) {});
  // The search for matches is most of what a PNG costs.
  png_set_filter(png, PNG_FILTER_TYPE_BASE, PNG_FILTER_NONE);
  png_set_compression_level(png, 1);
  png_set_IHDR(png, info, picture.width, picture.height, 8, PNG_COLOR_TYPE_RGB, PNG_INTERLACE_NONE,
               PNG_COMPRESSION_TYPE_BASE, PNG_FILTER_TYPE_BASE);
  png_set_sRGB(png, info, PNG_sRGB_INTENT_PERCEPTUAL);
  png_write_info(png, info);
  for (size_t start = 0; start < picture.pixels.size(); start += picture.width)
    png_write_row(png, reinterpret_cast<png_const_bytep>(&picture.pixels[start]));
  png_write_end(png, info);
  return true;
}

}  // namespace

void Picture::blend(int x, int y, Rgb colour, double opacity) {
  if (x < 0 || y < 0 || x >= width || y >= height) return;
  Rgb& pixel = pixels[static_cast<size_t>(y) * width + x];
  for (const auto part : {&Rgb::red, &Rgb::green, &Rgb::blue})
    pixel.*part = static_cast<uint8_t>(pixel.*part + opacity * (colour.*part - pixel.*part));
}

double Picture::text_width(std::string_view text, double text_height) {
  return lay_out(text, stbtt_ScaleForPixelHeight(&picture_font(), text_height), [](int, double) {});
}

void Picture::write(double x, double y, std::string_view text, double text_height, double align, Rgb colour) {
  const float scale = stbtt_ScaleForPixelHeight(&picture_font(), text_height);
  const double start = x - align * text_width(text, text_height);
  const auto baseline = static_cast<int>(std::lround(y + 0.3 * text_height));
  lay_out(text, scale, [&](int code, double offset) {
    const double pen = std::floor(start + offset);
    int columns = 0;
    int rows = 0;
    int left = 0;
    int top = 0;
    unsigned char* cover = stbtt_GetCodepointBitmapSubpixel(
        &picture_font(), scale, scale, start + offset - pen, 0, code, &columns, &rows, &left, &top);
    for (int i = 0; i < rows * columns; ++i)
      blend(static_cast<int>(pen) + left + i % columns, baseline + top + i / columns, colour,
            cover[i] / 255.0);
    stbtt_FreeBitmap(cover, nullptr);
  });
}

std::string Picture::png_bytes() const {
  std::string bytes;
  bytes.reserve(pixels.size() * sizeof(Rgb));
  png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, nullptr, nullptr, nullptr);
  png_infop info = png_create_info_struct(png);
  const bool is_written = info != nullptr && write_png(*this, png, info, bytes);
  png_destroy_write_struct(&png, &info);
  if (!is_written) throw std::runtime_error("cannot encode the picture");
  return bytes;
}

}  // namespace twiddle
