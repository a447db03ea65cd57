#pragma once

#include <span>
#include <string>
#include <vector>

#include "plot/axis.h"
#include "ui/text.h"

namespace twiddle::ui {

/// How far an axis may be zoomed and panned, and where a double click takes it.
struct AxisFreedom {
  Axis home;
  Axis limits;
  double least_span = 1;
};

struct CurveStyle {
  ImU32 colour = colour::kAccent;
  float thickness = 1.5F;  ///< 0 for no line.
  float fill_opacity = 0;
};

/// A rectangle with two axes, for one frame: their labels, their zoom, and curves between them.
class Plot {
public:
  /// `area` includes the gutters for the labels, left and below. The axes must outlive the plot.
  Plot(const Rect& area, Axis& x, Axis& y);

  const Rect& inner() const { return inner_; }
  const Axis& x_axis() const { return x_; }
  const Axis& y_axis() const { return y_; }
  float x_of(double value) const {
    return inner_.left + static_cast<float>(x_.share_of(value)) * inner_.width();
  }
  float y_of(double value) const {
    return inner_.bottom - static_cast<float>(y_.share_of(value)) * inner_.height();
  }
  double value_at_x(float x) const { return x_.value_at((x - inner_.left) / inner_.width()); }
  double value_at_y(float y) const { return y_.value_at((inner_.bottom - y) / inner_.height()); }

  /// How many labels fit along each axis.
  double x_label_room() const { return inner_.width() / px(44); }
  double y_label_room() const { return inner_.height() / px(24); }

  /// Takes the pointer. Call it once, before asking about the pointer.
  void sense(std::string_view id);
  bool is_hovered() const { return hovered_ && inner_.contains(ImGui::GetMousePos()); }
  bool has_pointer() const { return hovered_; }  ///< Also on the axes.
  bool is_held() const { return held_; }

  /// The wheel zooms, dragging pans, and a double click on an axis resets it.
  void navigate(const AxisFreedom& x, const AxisFreedom& y);

  /// The wheel's zoom, for a pointer that is above or below the plot.
  void zoom_across(const AxisFreedom& x);

  void draw_grid(std::span<const Tick> x_ticks, std::span<const Tick> y_ticks, float opacity = 1) const;
  void draw_labels(std::span<const Tick> x_ticks, std::span<const Tick> y_ticks) const;

  /// One value for each of equal slices across the plot. The fill fades toward `base_value`.
  void draw_curve(std::span<const float> values, CurveStyle style, double base_value) const;

  /// The same of only the stretch that leaves the base, with a fill that is whole at its farthest.
  void draw_bulge(std::span<const float> values, CurveStyle style, double base_value) const;

  /// `text` on the axis under the pointer, where it covers nothing of the plot. It goes when the pointer
  /// rests.
  void draw_caption(std::string_view text) const;

  /// That, and a hairline cross at the pointer.
  void draw_readout(std::string_view text) const;

private:
  std::vector<ImVec2> points_of(std::span<const float> values) const;
  void draw_points(std::span<const ImVec2> points, CurveStyle style, float base_y, float reach) const;

  Rect area_;
  Rect inner_;
  Axis& x_;
  Axis& y_;
  bool hovered_ = false;
  bool held_ = false;
};

/// Fills from a curve to a level line, shading from each point's ink to the line's.
void fill_to_line(std::span<const ImVec2> points, std::span<const ImU32> inks, float line_y, ImU32 line_ink);

/// Whether it has been still for some seconds. Until then, it wishes for a frame at that time.
bool pointer_is_resting();

/// Keeps drawing within a rectangle during its life.
class ClipTo {
public:
  explicit ClipTo(const Rect& area) { canvas().PushClipRect(area.min(), area.max(), true); }
  ~ClipTo() { canvas().PopClipRect(); }
  ClipTo(const ClipTo&) = delete;
  ClipTo& operator=(const ClipTo&) = delete;
};

/// A line of small text on a dark tag, above `anchor` and within `bounds`.
Rect tag_area(ImVec2 anchor, std::string_view text, const Rect& bounds);
void draw_tag(const Rect& area, std::string_view text, ImU32 ink = colour::kText);

}  // namespace twiddle::ui
