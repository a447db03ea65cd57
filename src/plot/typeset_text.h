#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "plot/colour_map.h"

namespace twiddle {

/// Whether the built-in fonts cannot show the text, and Pango is installed. Only such text loads Pango.
bool needs_typesetting(std::string_view text);

/// Text in any script, set by Pango in Inter and the installed fonts. Lengths are in pixels from the top
/// left, and places in the text count characters. Lines begin at the left, whatever their script.
class TypesetText {
public:
  enum class Overflow { kRunsOn, kWraps, kEndsInDots };

  struct Style {
    double line_height = 16;
    bool is_bold = false;
    Overflow overflow = Overflow::kRunsOn;
    int most_width = 0;

    auto operator<=>(const Style&) const = default;  // NOLINT(modernize-use-nullptr)
  };

  struct Pixel {
    Rgb colour;
    uint8_t opacity = 0;
  };

  struct Image {
    int left = 0;
    int top = 0;
    int width = 0;
    int height = 0;
    std::vector<Pixel> pixels;
  };

  struct Stretch {
    double left = 0;
    double right = 0;
  };

  /// Throws std::runtime_error without Pango.
  TypesetText(std::string_view text, const Style& style);

  int width() const;
  double height() const;

  /// What lies between two columns, with the marks that stand out of the lines. Emoji keep their colours.
  Image render(Rgb ink, int left, int right) const;

  // For editing a single line.
  double caret_x(size_t place) const;
  size_t place_at(double x) const;

  /// More than one, where the direction changes between the places.
  std::vector<Stretch> stretches(size_t first_place, size_t end_place) const;

private:
  struct Layout;

  int offset_of(size_t place) const;

  double line_height_;
  std::vector<int> offsets_;  ///< In Pango's bytes, of each character and of the end.
  std::shared_ptr<Layout> layout_;
};

}  // namespace twiddle
