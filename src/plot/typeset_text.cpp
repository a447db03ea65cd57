#include "plot/typeset_text.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "plot/built_in_fonts.h"
#include "plot/characters.h"
#include "plot/pango_library.h"

namespace twiddle {
namespace {

const PangoLibrary& pango() {
  const PangoLibrary* library = pango_library();
  if (library == nullptr) throw std::runtime_error("Pango is not installed");
  return *library;
}

PangoLayout* new_layout() {
  PangoContext* context = pango().pango_font_map_create_context(pango().pango_cairo_font_map_get_default());
  cairo_font_options_t* options = pango().cairo_font_options_create();
  pango().cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
  pango().cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_SLIGHT);
  pango().pango_cairo_context_set_font_options(context, options);
  pango().cairo_font_options_destroy(options);
  // Names stand in English sentences and in paths, which their script must not turn round.
  pango().pango_context_set_base_dir(context, PANGO_DIRECTION_LTR);
  PangoLayout* layout = pango().pango_layout_new(context);
  pango().pango_layout_set_auto_dir(layout, FALSE);
  pango().g_object_unref(context);
  return layout;
}

void apply_style(PangoLayout* layout, const TypesetText::Style& style) {
  PangoFontDescription* font =
      pango().pango_font_description_from_string(style.is_bold ? "Inter Semi-Bold" : "Inter");
  pango().pango_font_description_set_absolute_size(font, style.line_height * kEmPerLine * PANGO_SCALE);
  pango().pango_layout_set_font_description(layout, font);
  pango().pango_font_description_free(font);
  if (style.overflow == TypesetText::Overflow::kRunsOn) return;
  pango().pango_layout_set_width(layout, std::max(style.most_width, 0) * PANGO_SCALE);
  pango().pango_layout_set_wrap(layout, PANGO_WRAP_WORD_CHAR);
  if (style.overflow == TypesetText::Overflow::kEndsInDots)
    pango().pango_layout_set_ellipsize(layout, PANGO_ELLIPSIZE_END);
}

/// Cairo's colours are multiplied by their opacity.
TypesetText::Pixel from_cairo(uint32_t argb, Rgb ink) {
  const uint32_t opacity = argb >> 24;
  if (opacity == 0) return {ink, 0};
  const auto part = [&](int shift) { return static_cast<uint8_t>((argb >> shift & 0xFF) * 255 / opacity); };
  return {{part(16), part(8), part(0)}, static_cast<uint8_t>(opacity)};
}

}  // namespace

struct TypesetText::Layout {
  std::unique_ptr<PangoLayout, void (*)(void*)> handle{new_layout(), pango().g_object_unref};

  int line_count() const { return pango().pango_layout_get_line_count(handle.get()); }
  PangoLayoutLine* line(int index) const {
    return pango().pango_layout_get_line_readonly(handle.get(), index);
  }
};

bool needs_typesetting(std::string_view text) {
  return !built_in_fonts_can_show(text) && pango_library() != nullptr;
}

TypesetText::TypesetText(std::string_view text, const Style& style)
    : line_height_(style.line_height), offsets_{0}, layout_(std::make_shared<Layout>()) {
  const std::string valid = as_valid_utf8(text);
  for (std::string_view rest = valid; !rest.empty();) {
    take_character(rest);
    offsets_.push_back(static_cast<int>(valid.size() - rest.size()));
  }
  apply_style(layout_->handle.get(), style);
  pango().pango_layout_set_text(layout_->handle.get(), valid.data(), offsets_.back());
}

int TypesetText::width() const {
  int pixels = 0;
  pango().pango_layout_get_pixel_size(layout_->handle.get(), &pixels, nullptr);
  return pixels;
}

double TypesetText::height() const {
  return layout_->line_count() * line_height_;
}

TypesetText::Image TypesetText::render(Rgb ink, int left, int right) const {
  const auto margin = static_cast<int>(line_height_ / 2);
  Image image{.left = std::max(left, -margin), .top = -margin};
  image.width = std::max(std::min(right, width() + margin) - image.left, 1);
  image.height = static_cast<int>(height()) + 2 * margin;
  std::vector<uint32_t> argb(static_cast<size_t>(image.width) * image.height);
  cairo_surface_t* surface = pango().cairo_image_surface_create_for_data(
      reinterpret_cast<unsigned char*>(argb.data()), CAIRO_FORMAT_ARGB32, image.width, image.height,
      image.width * static_cast<int>(sizeof(uint32_t)));
  cairo_t* pen = pango().cairo_create(surface);
  pango().cairo_set_source_rgb(pen, ink.red / 255.0, ink.green / 255.0, ink.blue / 255.0);
  // On Inter's baselines, since each other font would move them.
  for (int line = 0; line < layout_->line_count(); ++line) {
    pango().cairo_move_to(pen, -image.left, std::round((line + kAscentPerLine) * line_height_) - image.top);
    pango().pango_cairo_show_layout_line(pen, layout_->line(line));
  }
  pango().cairo_destroy(pen);
  pango().cairo_surface_destroy(surface);
  image.pixels.reserve(argb.size());
  for (const uint32_t pixel : argb) image.pixels.push_back(from_cairo(pixel, ink));
  return image;
}

int TypesetText::offset_of(size_t place) const {
  return offsets_[std::min(place, offsets_.size() - 1)];
}

double TypesetText::caret_x(size_t place) const {
  PangoRectangle caret{};
  pango().pango_layout_get_cursor_pos(layout_->handle.get(), offset_of(place), &caret, nullptr);
  return static_cast<double>(caret.x) / PANGO_SCALE;
}

size_t TypesetText::place_at(double x) const {
  int offset = 0;
  int characters_after = 0;
  pango().pango_layout_line_x_to_index(layout_->line(0), static_cast<int>(x * PANGO_SCALE), &offset,
                                       &characters_after);
  return std::ranges::lower_bound(offsets_, offset) - offsets_.begin() + characters_after;
}

std::vector<TypesetText::Stretch> TypesetText::stretches(size_t first_place, size_t end_place) const {
  int* ends = nullptr;
  int count = 0;
  pango().pango_layout_line_get_x_ranges(layout_->line(0), offset_of(first_place), offset_of(end_place),
                                         &ends, &count);
  std::vector<Stretch> all;
  for (int i = 0; i < 2 * count; i += 2)
    all.push_back(
        {static_cast<double>(ends[i]) / PANGO_SCALE, static_cast<double>(ends[i + 1]) / PANGO_SCALE});
  (pango().g_free)(ends);  // In brackets, since it is a macro too.
  return all;
}

}  // namespace twiddle
