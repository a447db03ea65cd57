#pragma once

#include <optional>

#include "model/eq_editor.h"
#include "model/link.h"
#include "ui/plot.h"

namespace twiddle::ui {

/// A dot for each band: drag it for frequency and gain, turn the wheel on it for Q.
class BandHandles {
public:
  explicit BandHandles(Link<EqEditor> editor) : editor_(editor) {}

  /// Returns whether the pointer is busy with a band, and so not free to move the plot.
  bool take_pointer(const Plot& plot, double rate_hz);
  void draw(const Plot& plot, double rate_hz) const;

  /// A band under a condition that fails has a handle only while it is selected.
  void set_idle_bands(std::vector<bool> is_idle) { is_idle_ = std::move(is_idle); }

private:
  bool has_handle(const std::vector<Band>& bands, size_t index) const;
  std::optional<size_t> band_under_pointer(const Plot& plot) const;
  void drag(const Plot& plot, double rate_hz);

  Link<EqEditor> editor_;
  std::optional<size_t> hovered_;
  std::optional<ImVec2> dragged_to_;  ///< Moves with the pointer, but slower while Shift is held.
  bool has_moved_ = false;
  std::vector<bool> is_idle_;
};

}  // namespace twiddle::ui
