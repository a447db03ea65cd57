#pragma once

#include <span>
#include <string>

#include "analysis/spectrogram.h"
#include "plot/axis.h"
#include "plot/picture.h"

namespace twiddle {

/// A spectrogram with a title, axes and a colour bar.
struct SpectrogramPicture {
  int width = 1600;
  int height = 800;
  std::string title;
  ColourMap colours = ColourMap::kEmber;
  double range_db = 90;  ///< Below the loudest point.

  /// How many columns draw() needs.
  size_t plot_width() const;
  Picture draw(std::span<const SpectrogramColumn> columns, double seconds) const;
};

}  // namespace twiddle
