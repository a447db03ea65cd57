#pragma once

#include <string>
#include <vector>

#include "plot/colour_map.h"

namespace twiddle {

/// Pixels in memory, from the top left. Drawing outside it does nothing.
struct Picture {
  int width = 0;
  int height = 0;
  std::vector<Rgb> pixels;

  void blend(int x, int y, Rgb colour, double opacity = 1);

  std::string png_bytes() const;
};

}  // namespace twiddle
