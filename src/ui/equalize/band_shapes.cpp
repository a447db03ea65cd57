#include "ui/equalize/band_shapes.h"

#include "eq/sections.h"
#include "ui/equalize/band_look.h"

namespace twiddle::ui {

void BandShapes::draw(const Plot& plot, size_t index, const Band& band, double rate_hz, float emphasis) {
  if (shapes_.size() <= index) shapes_.resize(index + 1);
  Shape& shape = shapes_[index];
  const auto count = static_cast<size_t>(plot.inner().width() / px(1.5F));
  if (shape.band != band || shape.frequencies != plot.x_axis() || shape.rate_hz != rate_hz ||
      shape.gains_db.size() != count) {
    shape = {band, plot.x_axis(), rate_hz, std::vector<float>(count)};
    for (const Section& section : sections_of(band, rate_hz)) {
      for (size_t i = 0; i < count; ++i) {
        const double hz = plot.x_axis().value_at((i + 0.5) / count);
        shape.gains_db[i] += section.gain_db_at(std::min(hz, rate_hz / 2), rate_hz);
      }
    }
  }
  plot.draw_bulge(shape.gains_db,
                  {colour::faded(band_colour(index), 0.9F * std::sqrt(emphasis)), 1, 0.7F * emphasis}, 0);
}

}  // namespace twiddle::ui
