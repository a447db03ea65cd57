#pragma once

#include <map>
#include <optional>

#include "model/eq_editor.h"
#include "model/link.h"
#include "ui/equalize/band_seeds.h"
#include "ui/equalize/band_shapes.h"
#include "ui/equalize/handle_layout.h"

namespace twiddle::ui {

/// A dot for each band: drag it for frequency and gain, turn the wheel on it for Q.
class BandHandles {
public:
  explicit BandHandles(Link<EqEditor> editor) : editor_(editor) {}

  /// A band under a condition that fails has a handle only while it is selected.
  void arrange(const Plot& plot, const std::vector<bool>& is_idle, double rate_hz);
  const HandleLayout& layout() const { return layout_; }

  /// Returns whether the pointer is busy with a band, and so not free to move the plot.
  bool take_pointer(const Plot& plot, const std::optional<BandSeed>& seed, double rate_hz);
  bool is_pointed_at() const { return hovered_ || drag_ || lasso_from_; }
  bool is_dragged() const { return drag_ && drag_->has_moved; }

  void draw_shapes(const Plot& plot, double rate_hz);
  void draw(const Plot& plot) const;

  /// Those with a handle, which another device's bands have not.
  void select_all() const;

private:
  struct Drag {
    std::map<size_t, Band> bands;  ///< As they were when it began.
    size_t leader = 0;
    std::optional<BandSeed> seed;  ///< Its band is added only once the pointer moves.
    size_t band_count = 0;
    bool keeps_frequency = false;
    ImVec2 way;  ///< Grows with the pointer's, but slower while Shift is held.
    bool has_moved = false;
  };

  void add_and_drag(Band band, double gain_db);
  void press(const Plot& plot, const std::optional<BandSeed>& seed);
  void drag(const Plot& plot, double rate_hz);
  void turn_wheel();
  void close_lasso();
  void draw_handle(const HandleLayout::Handle& handle) const;

  Link<EqEditor> editor_;
  std::vector<Band> bands_;  ///< Of this frame.
  HandleLayout layout_;
  BandShapes shapes_;
  std::optional<size_t> hovered_;
  std::optional<Drag> drag_;
  std::optional<ImVec2> lasso_from_;
};

}  // namespace twiddle::ui
