#pragma once

#include "ui/analyze/analyze_draft.h"
#include "ui/plot.h"

namespace twiddle::ui {

/// What stands around any spectrogram: its axes, the piano keys and the colour bar.
class SpectrogramFrame {
public:
  static constexpr float kBarWidth = 72;

  explicit SpectrogramFrame(AnalyzeDraft draft) : draft_(draft) {}

  AxisFreedom frequency_freedom() const;

  /// Over the picture. The bar takes the room to the right of the plot.
  void draw(const Plot& plot);

private:
  void draw_colour_bar(const Rect& area);

  AnalyzeDraft draft_;
  ColourMap palette_map_ = ColourMap::kEmber;
  Palette palette_ = make_palette(palette_map_);
};

}  // namespace twiddle::ui
