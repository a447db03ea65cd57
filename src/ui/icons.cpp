#include "ui/icons.h"

#include <initializer_list>

#include "ui/text.h"

namespace twiddle::ui {
namespace {

/// Draws in units of a pixel at 100%, around the icon's centre.
struct Pen {
  ImVec2 centre;
  ImU32 colour;
  float unit = exact_px(1);

  ImVec2 at(float x, float y) const { return {centre.x + x * unit, centre.y + y * unit}; }

  void trace(std::initializer_list<ImVec2> points) const {
    for (const ImVec2 point : points) canvas().PathLineTo(at(point.x, point.y));
  }

  void line(std::initializer_list<ImVec2> points, ImDrawFlags flags = 0) const {
    trace(points);
    canvas().PathStroke(colour, flags, 1.5F * unit);
  }

  void shape(std::initializer_list<ImVec2> points) const {
    trace(points);
    canvas().PathFillConvex(colour);
  }

  void arc(ImVec2 middle, float radius, float from, float to) const {
    canvas().PathArcTo(at(middle.x, middle.y), radius * unit, from, to, 16);
    canvas().PathStroke(colour, 0, 1.5F * unit);
  }

  /// A hooked arrow that points left for -1, right for 1.
  void hook(float side) const {
    line({{2.5F * side, -6}, {6 * side, -2.5F}, {2.5F * side, 1}});
    line({{6 * side, -2.5F}, {-2 * side, -2.5F}});
    arc({-2 * side, 1.5F}, 4, -1.57F, -1.57F - 3.14F * side);
    line({{-2 * side, 5.5F}, {side, 5.5F}});
  }
};

}  // namespace

void draw_icon(Icon icon, ImVec2 centre, ImU32 colour) {
  const Pen pen{centre, ImGui::GetColorU32(colour)};
  switch (icon) {
    case Icon::kPlay: return pen.shape({{-4, -6}, {6, 0}, {-4, 6}});
    case Icon::kPause:
      pen.shape({{-5, -6}, {-1, -6}, {-1, 6}, {-5, 6}});
      return pen.shape({{1, -6}, {5, -6}, {5, 6}, {1, 6}});
    case Icon::kPrevious:
      pen.shape({{-5, -5}, {-3, -5}, {-3, 5}, {-5, 5}});
      return pen.shape({{5, -5}, {5, 5}, {-3, 0}});
    case Icon::kNext:
      pen.shape({{3, -5}, {5, -5}, {5, 5}, {3, 5}});
      return pen.shape({{-5, -5}, {3, 0}, {-5, 5}});
    case Icon::kLoop:
      pen.line({{-6, 1}, {-6, -4}, {4, -4}});
      pen.shape({{3, -7}, {7, -4}, {3, -1}});
      pen.line({{6, 0}, {6, 4}, {-4, 4}});
      return pen.shape({{-3, 7}, {-7, 4}, {-3, 1}});
    case Icon::kPanel:
      pen.line({{-7, -6}, {7, -6}, {7, 6}, {-7, 6}}, ImDrawFlags_Closed);
      return pen.line({{2, -6}, {2, 6}});
    case Icon::kClose: pen.line({{-4, -4}, {4, 4}}); return pen.line({{4, -4}, {-4, 4}});
    case Icon::kUndo: return pen.hook(-1);
    case Icon::kRedo: return pen.hook(1);
    case Icon::kDown: return pen.line({{-4, -2}, {0, 2}, {4, -2}});
    case Icon::kRight: return pen.line({{-2, -4}, {2, 0}, {-2, 4}});
    case Icon::kUp: return pen.line({{-4, 2}, {0, -2}, {4, 2}});
    case Icon::kCheck: return pen.line({{-4.5F, 0}, {-1.5F, 3}, {4.5F, -3.5F}});
    case Icon::kFolder:
      return pen.line({{-6, -5}, {-2, -5}, {0, -3}, {6, -3}, {6, 5}, {-6, 5}}, ImDrawFlags_Closed);
    case Icon::kSpeaker:
      pen.line({{-7, -2}, {-4, -2}, {0, -6}, {0, 6}, {-4, 2}, {-7, 2}}, ImDrawFlags_Closed);
      return pen.arc({1, 0}, 4.5F, -0.9F, 0.9F);
    case Icon::kHelp: draw_text(centre, "?", {Type::kStrong, colour, Align::kCentre});
  }
}

}  // namespace twiddle::ui
