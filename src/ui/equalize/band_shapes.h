#pragma once

#include <vector>

#include "eq/preset.h"
#include "ui/plot.h"

namespace twiddle::ui {

/// Each band's own share of the curve, in its colour. A shape is computed only when its band or the axis
/// changes.
class BandShapes {
public:
  /// `emphasis` is 1 for a band that is being worked on.
  void draw(const Plot& plot, size_t index, const Band& band, double rate_hz, float emphasis);

private:
  struct Shape {
    Band band;
    Axis frequencies;
    double rate_hz = 0;
    std::vector<float> gains_db;
  };

  std::vector<Shape> shapes_;
};

}  // namespace twiddle::ui
