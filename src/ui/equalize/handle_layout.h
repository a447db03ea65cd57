#pragma once

#include <optional>
#include <span>
#include <vector>

#include "eq/preset.h"
#include "ui/plot.h"

namespace twiddle::ui {

/// How far a band's handle moves for each dB of its gain. A shelf is half way up at its frequency.
constexpr double handle_share_of_gain(FilterType type) {
  return is_shelf(type) ? 0.5 : 1;
}

/// Where the bands' handles are: on their own curves, but stepped aside where they would cover each other.
class HandleLayout {
public:
  struct Handle {
    size_t band = 0;
    ImVec2 on_curve;
    ImVec2 centre;
  };

  /// While `holds_still`, each keeps the step aside that it had, so that none jumps during a drag.
  void arrange(const Plot& plot, std::span<const Band> bands, std::span<const size_t> shown, double rate_hz,
               bool holds_still);

  const std::vector<Handle>& handles() const { return handles_; }
  const Handle* of_band(size_t band) const;
  static float radius() { return px(9); }
  std::optional<size_t> band_near(ImVec2 point) const;

private:
  std::vector<Handle> handles_;
};

}  // namespace twiddle::ui
