#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "plot/colour_map.h"

namespace twiddle {

/// Pixels in memory, from the top left. Drawing outside it does nothing.
struct Picture {
  int width = 0;
  int height = 0;
  std::vector<Rgb> pixels;

  void blend(int x, int y, Rgb colour, double opacity = 1);

  /// One line in Inter, centred on height `y`. `align` is 0 if x is its left end, 1 if its right end.
  void write(double x, double y, std::string_view text, double text_height, double align, Rgb colour);
  static double text_width(std::string_view text, double text_height);

  std::string png_bytes() const;
};

}  // namespace twiddle
