#include "ui/plot.h"

#include "ui/frame_wishes.h"
#include "ui/widgets.h"

namespace twiddle::ui {
namespace {

constexpr double kZoomPerNotch = 0.82;

void zoom_axis(Axis& axis, const AxisFreedom& freedom, double pivot_share, float notches) {
  const double factor = std::pow(kZoomPerNotch, notches);
  const Axis zoomed =
      axis.part(pivot_share * (1 - factor), pivot_share + (1 - pivot_share) * factor, freedom.limits);
  if (zoomed.high - zoomed.low >= freedom.least_span || factor > 1) axis = zoomed;
}

/// A strip of quads between the curve and the base line, more opaque the farther from that line.
void fill_toward(std::span<const ImVec2> points, float base_y, float reach, ImU32 ink, float opacity) {
  std::vector<ImU32> inks(points.size());
  std::ranges::transform(points, inks.begin(), [&](ImVec2 point) {
    const float distance = std::min(std::abs(point.y - base_y) / reach, 1.0F);
    return colour::faded(ink, opacity * (0.15F + 0.85F * distance));
  });
  fill_to_line(points, inks, base_y, colour::faded(ink, opacity * 0.15F));
}

}  // namespace

void fill_to_line(std::span<const ImVec2> points, std::span<const ImU32> inks, float line_y, ImU32 line_ink) {
  ImDrawList& list = canvas();
  const ImVec2 solid = ImGui::GetFontTexUvWhitePixel();
  list.PrimReserve(static_cast<int>(6 * (points.size() - 1)), static_cast<int>(2 * points.size()));
  const unsigned first = list._VtxCurrentIdx;
  for (size_t i = 0; i < points.size(); ++i) {
    list.PrimWriteVtx(points[i], solid, inks[i]);
    list.PrimWriteVtx({points[i].x, line_y}, solid, line_ink);
  }
  for (unsigned i = 0; i + 1 < points.size(); ++i) {
    for (const unsigned corner : {0, 1, 2, 2, 1, 3})
      list.PrimWriteIdx(static_cast<ImDrawIdx>(first + 2 * i + corner));
  }
}

Plot::Plot(const Rect& area, Axis& x, Axis& y) : area_(area), inner_(area), x_(x), y_(y) {
  inner_.cut_left(px(56));
  inner_.cut_bottom(px(24));
  inner_.right = std::max(inner_.right, inner_.left + 2);
  inner_.top = std::min(inner_.top, inner_.bottom - 2);
}

void Plot::sense(std::string_view id) {
  touch_area(area_, id);
  hovered_ = ImGui::IsItemHovered();
  held_ = ImGui::IsItemActive();
}

void Plot::navigate(const AxisFreedom& x, const AxisFreedom& y) {
  const ImGuiIO& io = ImGui::GetIO();
  const ImVec2 origin = held_ ? io.MouseClickedPos[0] : io.MousePos;
  const bool on_y_axis = origin.x < inner_.left;
  const bool on_x_axis = !on_y_axis && origin.y >= inner_.bottom;
  if (hovered_ && io.MouseWheel != 0) {
    if (on_y_axis || io.KeyShift) {
      zoom_axis(y_, y, std::clamp((inner_.bottom - origin.y) / inner_.height(), 0.0F, 1.0F), io.MouseWheel);
    } else {
      zoom_across(x);
    }
  }
  if (held_ && ImGui::IsMouseDragging(0)) {
    const double across = -io.MouseDelta.x / inner_.width();
    const double upward = io.MouseDelta.y / inner_.height();
    if (!on_y_axis && across != 0) x_ = x_.part(across, 1 + across, x.limits);
    if (!on_x_axis && upward != 0) y_ = y_.part(upward, 1 + upward, y.limits);
  }
  if (hovered_ && ImGui::IsMouseDoubleClicked(0)) {
    if (on_x_axis) x_ = x.home;
    if (on_y_axis) y_ = y.home;
  }
  if (hovered_ && (on_x_axis || on_y_axis))
    ImGui::SetMouseCursor(on_x_axis ? ImGuiMouseCursor_ResizeEW : ImGuiMouseCursor_ResizeNS);
}

void Plot::zoom_across(const AxisFreedom& x) {
  const ImGuiIO& io = ImGui::GetIO();
  if (io.MouseWheel != 0) zoom_axis(x_, x, (io.MousePos.x - inner_.left) / inner_.width(), io.MouseWheel);
}

void Plot::draw_grid(std::span<const Tick> x_ticks, std::span<const Tick> y_ticks, float opacity) const {
  const auto ink = [&](const Tick& tick) {
    return colour::faded(colour::kDimText, opacity * (tick.label.empty() ? 0.06F : 0.15F));
  };
  for (const Tick& tick : x_ticks) {
    const float x = std::min(std::floor(x_of(tick.value)), inner_.right - 1);
    fill({x, inner_.top, x + 1, inner_.bottom}, ink(tick));
  }
  for (const Tick& tick : y_ticks) {
    const float y = std::min(std::floor(y_of(tick.value)), inner_.bottom - 1);
    fill({inner_.left, y, inner_.right, y + 1}, ink(tick));
  }
}

void Plot::draw_labels(std::span<const Tick> x_ticks, std::span<const Tick> y_ticks) const {
  // From the end that has the unit. A label that would touch the one before it is left out.
  float free_until = inner_.right + px(8);
  for (size_t i = x_ticks.size(); i-- > 0;) {
    const float half = text_width(x_ticks[i].label, Type::kSmall) / 2;
    const float x = std::min(x_of(x_ticks[i].value), inner_.right + px(8) - half);
    if (half == 0 || x + half > free_until + 0.5F) continue;
    free_until = draw_text({x, inner_.bottom + px(13)}, x_ticks[i].label,
                           {Type::kSmall, colour::kDimText, Align::kCentre})
                     .left -
                 px(6);
  }
  const float half_height = line_height(Type::kSmall) / 2;
  float free_from = inner_.top - 2 * half_height;
  for (size_t i = y_ticks.size(); i-- > 0;) {
    const float y = std::min(y_of(y_ticks[i].value), inner_.bottom - px(2));
    if (y_ticks[i].label.empty() || y - half_height < free_from) continue;
    free_from =
        draw_text({inner_.left - px(8), y}, y_ticks[i].label, {Type::kSmall, colour::kDimText, Align::kRight})
            .bottom;
  }
}

std::vector<ImVec2> Plot::points_of(std::span<const float> values) const {
  std::vector<ImVec2> points(values.size());
  const float pitch = inner_.width() / values.size();
  for (size_t i = 0; i < values.size(); ++i) {
    points[i] = {inner_.left + (i + 0.5F) * pitch,
                 std::clamp(y_of(values[i]), inner_.top - px(4), inner_.bottom + px(4))};
  }
  return points;
}

void Plot::draw_points(std::span<const ImVec2> points, CurveStyle style, float base_y, float reach) const {
  if (points.size() < 2) return;
  const ClipTo clip(inner_);
  if (style.fill_opacity > 0) fill_toward(points, base_y, reach, style.colour, style.fill_opacity);
  if (style.thickness > 0) {
    canvas().AddPolyline(points.data(), static_cast<int>(points.size()), style.colour, 0,
                         exact_px(style.thickness));
  }
}

void Plot::draw_curve(std::span<const float> values, CurveStyle style, double base_value) const {
  const float base_y = std::clamp(y_of(base_value), inner_.top, inner_.bottom);
  draw_points(points_of(values), style, base_y, std::max(base_y - inner_.top, inner_.bottom - base_y));
}

void Plot::draw_bulge(std::span<const float> values, CurveStyle style, double base_value) const {
  const float base_y = std::clamp(y_of(base_value), inner_.top, inner_.bottom);
  const std::vector<ImVec2> points = points_of(values);
  const auto height = [&](ImVec2 point) { return std::abs(point.y - base_y); };
  std::span<const ImVec2> off_base = points;
  while (off_base.size() > 1 && height(off_base[1]) < 0.5F) off_base = off_base.subspan(1);
  while (off_base.size() > 1 && height(off_base[off_base.size() - 2]) < 0.5F)
    off_base = off_base.first(off_base.size() - 1);
  if (off_base.size() > 1)
    draw_points(off_base, style, base_y, height(std::ranges::max(off_base, {}, height)));
}

void Plot::draw_caption(std::string_view text) const {
  if (pointer_is_resting()) return;
  const Rect tag = tag_area({ImGui::GetMousePos().x, inner_.bottom + px(23)}, text, area_);
  fill(tag.inset(-px(4), 0), colour::kGround);
  draw_tag(tag, text);
}

void Plot::draw_readout(std::string_view text) const {
  if (pointer_is_resting()) return;
  const ImVec2 pointer = ImGui::GetMousePos();
  const ImU32 ink = colour::faded(colour::kText, 0.16F);
  fill({pointer.x, inner_.top, pointer.x + 1, inner_.bottom}, ink);
  fill({inner_.left, pointer.y, inner_.right, pointer.y + 1}, ink);
  draw_caption(text);
}

bool pointer_is_resting() {
  constexpr double kRestSeconds = 2.5;
  static ImVec2 last_place;
  static double moved_at_seconds = 0;
  const ImVec2 place = ImGui::GetMousePos();
  if (place.x != last_place.x || place.y != last_place.y || ImGui::GetIO().MouseWheel != 0)
    moved_at_seconds = ImGui::GetTime();
  last_place = place;
  const double seconds_left = moved_at_seconds + kRestSeconds - ImGui::GetTime();
  if (seconds_left > 0) wish_for_frame_in(seconds_left);
  return seconds_left <= 0;
}

Rect tag_area(ImVec2 anchor, std::string_view text, const Rect& bounds) {
  const float width = std::round(text_width(text, Type::kSmall)) + px(12);
  const float height = px(20);
  const float left = std::round(std::max(std::min(anchor.x - width / 2, bounds.right - width), bounds.left));
  const float top = std::round(std::max(std::min(anchor.y, bounds.bottom) - height, bounds.top));
  return {left, top, left + width, top + height};
}

void draw_tag(const Rect& area, std::string_view text, ImU32 ink) {
  fill(area, colour::faded(colour::kControl, 0.92F), px(5));
  draw_text(area.centre(), text, {Type::kSmall, ink, Align::kCentre});
}

}  // namespace twiddle::ui
