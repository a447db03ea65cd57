#pragma once

#include <optional>
#include <string>
#include <vector>

#include "plot/axis.h"
#include "plot/picture.h"

namespace twiddle {

struct PictureCurve {
  enum class Style {
    kBold,
    kFaint,  ///< Thin and grey, for what is only there to compare with. It does not widen the range much.
    kDots,   ///< For points with nothing between them.
  };
  struct Point {
    double x = 0;
    std::optional<double> y;  ///< Empty for a gap.
  };

  std::string name;  ///< In the key, unless it is empty.
  Style style = Style::kBold;
  std::vector<Point> points;  ///< From left to right.

  void add(double x, std::optional<double> y) { points.push_back({x, y}); }
};

/// Curves in one unit, with a title, axes and a key. The axes fit the curves.
struct CurvePicture {
  enum class Across { kFrequency, kSeconds, kNumber };

  std::string title;
  std::vector<PictureCurve> curves;  ///< Later ones lie on top.
  std::string unit = "dB";
  Across across = Across::kFrequency;  ///< Frequency is logarithmic.
  double least_span = 12;              ///< So that a flat curve looks flat.
  double most_span = 120;              ///< Down from the highest point.
  bool is_pitch = false;               ///< The values are Hz, and logarithmic. The spans do not count.
  int width = 1600;
  int height = 800;

  Picture draw() const;
};

}  // namespace twiddle
