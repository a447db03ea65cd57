#include "ui/analyze/selection_drag.h"

namespace twiddle::ui {
namespace {

constexpr float kEdgeReach = 5;
constexpr float kLeastBoxHeight = 10;  ///< A flatter drag means a span.

}  // namespace

Rect selection_area(const Plot& plot, const Selection& selection) {
  const Rect& inner = plot.inner();
  const auto within = [](float place) { return std::round(std::clamp(place, -1e4F, 1e5F)); };
  const float left = within(plot.x_of(selection.time.start_seconds));
  return {left, selection.high_hz ? within(plot.y_of(*selection.high_hz)) : inner.top - px(4),
          std::max(within(plot.x_of(selection.time.end_seconds)), left + 1),
          selection.low_hz ? within(plot.y_of(*selection.low_hz)) : inner.bottom + px(4)};
}

SelectionDrag::Edge SelectionDrag::edge_at(const Plot& plot, const Selection& present, bool takes_box) {
  const Rect box = selection_area(plot, present);
  const float reach = px(kEdgeReach);
  ImVec2 pointer = ImGui::GetMousePos();
  if (!takes_box) pointer.y = box.centre().y;
  if (!box.inset(-reach, -reach).contains(pointer)) return Edge::kNone;
  if (std::abs(pointer.x - box.right) <= reach) return Edge::kEnd;
  if (std::abs(pointer.x - box.left) <= reach) return Edge::kStart;
  if (takes_box && present.high_hz && std::abs(pointer.y - box.top) <= reach) return Edge::kHigh;
  if (takes_box && present.low_hz && std::abs(pointer.y - box.bottom) <= reach) return Edge::kLow;
  return Edge::kNone;
}

void SelectionDrag::hint(const Plot& plot, const Selection& present, bool takes_box) {
  if (const Edge edge = edge_at(plot, present, takes_box); edge != Edge::kNone)
    ImGui::SetMouseCursor(edge <= Edge::kEnd ? ImGuiMouseCursor_ResizeEW : ImGuiMouseCursor_ResizeNS);
}

void SelectionDrag::begin(const Plot& plot, const std::optional<Selection>& present, bool takes_box) {
  takes_box_ = takes_box;
  edge_ = present ? edge_at(plot, *present, takes_box) : Edge::kNone;
  const double seconds = plot.value_at_x(ImGui::GetMousePos().x);
  const double hz = plot.value_at_y(ImGui::GetMousePos().y);
  held_ = edge_ != Edge::kNone ? *present : Selection{{seconds, seconds}, hz, hz};
}

std::optional<Selection> SelectionDrag::dragged(const Plot& plot) const {
  const ImVec2 moved = ImGui::GetMouseDragDelta(0, px(4));
  if (!held_ || (moved.x == 0 && moved.y == 0)) return std::nullopt;
  const Rect& inner = plot.inner();
  const ImVec2 pointer = ImGui::GetMousePos();
  Selection selection = *held_;
  TimeSpan& time = selection.time;
  if (edge_ <= Edge::kEnd)
    (edge_ == Edge::kStart ? time.start_seconds : time.end_seconds) =
        plot.value_at_x(std::clamp(pointer.x, inner.left, inner.right));
  if (time.seconds() < 0) std::swap(time.start_seconds, time.end_seconds);

  // Past the picture's top or bottom, that side is open.
  const bool is_over = pointer.y < inner.top;
  const bool is_under = pointer.y > inner.bottom;
  const std::optional<double> hz =
      is_over || is_under ? std::nullopt : std::optional(plot.value_at_y(pointer.y));
  if (edge_ == Edge::kNone && (!takes_box_ || std::abs(moved.y) < px(kLeastBoxHeight))) {
    selection.low_hz = selection.high_hz = std::nullopt;
  } else if (edge_ == Edge::kNone || edge_ > Edge::kEnd) {
    const bool moves_top = edge_ == Edge::kNone ? moved.y < 0 : edge_ == Edge::kHigh;
    const std::optional<double> fixed = moves_top ? selection.low_hz : selection.high_hz;
    const bool is_top = is_over || (!is_under && (fixed ? *hz > *fixed : moves_top));
    selection.low_hz = is_top ? fixed : hz;
    selection.high_hz = is_top ? hz : fixed;
  }
  if (time.seconds() <= 0 || (selection.low_hz && selection.low_hz == selection.high_hz)) return std::nullopt;
  return selection;
}

}  // namespace twiddle::ui
