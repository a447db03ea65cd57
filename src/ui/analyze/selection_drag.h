#pragma once

#include <optional>

#include "repair/selection.h"
#include "ui/plot.h"

namespace twiddle::ui {

/// Makes a selection, or moves an edge of one, as the pointer is dragged over a plot of time and frequency.
class SelectionDrag {
public:
  /// `takes_box` is false on the waveform.
  void begin(const Plot& plot, const std::optional<Selection>& present, bool takes_box);
  bool is_held() const { return held_.has_value(); }

  /// Nothing until the pointer has moved.
  std::optional<Selection> dragged(const Plot& plot) const;
  void end() { held_.reset(); }

  /// Shows where an edge can be taken.
  static void hint(const Plot& plot, const Selection& present, bool takes_box);

private:
  enum class Edge { kNone, kStart, kEnd, kLow, kHigh };

  static Edge edge_at(const Plot& plot, const Selection& present, bool takes_box);

  std::optional<Selection> held_;  ///< With no edge, the point where the drag began.
  Edge edge_ = Edge::kNone;
  bool takes_box_ = false;
};

/// Where it lies on the plot, and perhaps beyond.
Rect selection_area(const Plot& plot, const Selection& selection);

}  // namespace twiddle::ui
