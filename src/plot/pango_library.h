#pragma once

#include <fontconfig/fontconfig.h>
#include <pango/pangocairo.h>

namespace twiddle {

#define TWIDDLE_PANGO_FUNCTIONS(X)            \
  X(FcConfigAppFontAddFile)                   \
  X(cairo_create)                             \
  X(cairo_destroy)                            \
  X(cairo_font_options_create)                \
  X(cairo_font_options_destroy)               \
  X(cairo_font_options_set_antialias)         \
  X(cairo_font_options_set_hint_style)        \
  X(cairo_image_surface_create_for_data)      \
  X(cairo_move_to)                            \
  X(cairo_set_source_rgb)                     \
  X(cairo_surface_destroy)                    \
  X(g_free)                                   \
  X(g_object_unref)                           \
  X(pango_cairo_context_set_font_options)     \
  X(pango_cairo_font_map_get_default)         \
  X(pango_cairo_show_layout_line)             \
  X(pango_context_set_base_dir)               \
  X(pango_font_description_free)              \
  X(pango_font_description_from_string)       \
  X(pango_font_description_set_absolute_size) \
  X(pango_font_map_create_context)            \
  X(pango_layout_get_cursor_pos)              \
  X(pango_layout_get_line_count)              \
  X(pango_layout_get_line_readonly)           \
  X(pango_layout_get_pixel_size)              \
  X(pango_layout_line_get_x_ranges)           \
  X(pango_layout_line_x_to_index)             \
  X(pango_layout_new)                         \
  X(pango_layout_set_auto_dir)                \
  X(pango_layout_set_ellipsize)               \
  X(pango_layout_set_font_description)        \
  X(pango_layout_set_text)                    \
  X(pango_layout_set_width)                   \
  X(pango_layout_set_wrap)

/// Pango, and what it brings: cairo, fontconfig and GLib. Linking them would slow every start.
struct PangoLibrary {
#define TWIDDLE_DECLARE(name) decltype(&::name) name = nullptr;  // NOLINT(bugprone-macro-parentheses)
  TWIDDLE_PANGO_FUNCTIONS(TWIDDLE_DECLARE)
#undef TWIDDLE_DECLARE
};

/// The first call loads it, and adds Inter to the installed fonts. Null if it is not installed.
const PangoLibrary* pango_library();

}  // namespace twiddle
