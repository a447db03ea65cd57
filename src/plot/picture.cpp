#include "plot/picture.h"

#include <png.h>

#include <stdexcept>

namespace twiddle {
namespace {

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
