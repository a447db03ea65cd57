#include "ui/measure/curve_plot.h"

#include <fmt/core.h>

#include "model/labels.h"

namespace twiddle::ui {
namespace {

/// Points farther apart than this ratio have undefined ones between them.
constexpr double kWidestJoinedStep = 1.1;

void stroke(const std::vector<ImVec2>& line, const NamedCurve& curve) {
  const float thickness = exact_px(curve.style.thickness);
  if (!curve.is_dashed)
    return canvas().AddPolyline(line.data(), static_cast<int>(line.size()), curve.style.colour, 0, thickness);
  for (size_t i = 1; i < line.size(); ++i) {
    if (std::fmod(line[i].x, px(12)) < px(7))
      canvas().AddLine(line[i - 1], line[i], curve.style.colour, thickness);
  }
}

bool is_defined_at(const GainPoints& points, double hz) {
  const auto above = std::ranges::lower_bound(points, hz, {}, &GainPoint::frequency_hz);
  return above != points.begin() && above != points.end() &&
         above->frequency_hz < kWidestJoinedStep * (above - 1)->frequency_hz;
}

void draw_named_curve(const Plot& plot, const NamedCurve& curve) {
  const Rect& inner = plot.inner();
  std::vector<float> values(static_cast<size_t>(inner.width()));
  std::vector<ImVec2> line;
  const auto hz_at = [&](size_t i) { return plot.value_at_x(inner.left + i + 0.5F); };
  for (size_t i = 0; i < values.size(); ++i)
    values[i] = static_cast<float>(gain_db_at(*curve.points, hz_at(i)));
  if (curve.style.fill_opacity > 0)
    plot.draw_curve(values, {curve.style.colour, 0, curve.style.fill_opacity}, 0);
  const ClipTo clip(inner);
  for (size_t i = 0; i <= values.size(); ++i) {
    if (i < values.size() && is_defined_at(*curve.points, hz_at(i))) {
      line.emplace_back(inner.left + i + 0.5F,
                        std::clamp(plot.y_of(values[i]), inner.top - px(4), inner.bottom + px(4)));
    } else if (!line.empty()) {
      stroke(std::exchange(line, {}), curve);
    }
  }
}

void draw_key(Rect row, const std::vector<NamedCurve>& curves) {
  for (const NamedCurve& curve : curves) {
    if (curve.name.empty()) continue;
    const Rect sample = row.cut_left(px(19)).with_height(std::max(1.0F, px(curve.style.thickness)));
    fill(sample, curve.style.colour);
    if (curve.is_dashed) fill(sample.inset(px(7), 0), colour::kGround);
    row.cut_left(px(6));
    row.left = draw_text_in(row, curve.name, {Type::kSmall, colour::kDimText}).right + px(14);
  }
}

}  // namespace

void CurvePlot::draw(const Rect& area, const std::vector<NamedCurve>& curves, std::string_view unit,
                     const TunePreferences& tune, const Axis& bright) {
  Rect rest = area;
  const Rect key = rest.cut_bottom(px(20));
  rest.cut_top(px(8));
  Plot plot(rest, frequencies_, values_);
  plot.sense("curves");
  plot.navigate({kAudibleAxis, {10, 24000, true}, 10}, freedom_);
  const std::vector<Tick> across = frequency_ticks(frequencies_, plot.x_label_room());
  const std::vector<Tick> upward = round_ticks(values_, plot.y_label_room() / 1.6, unit);
  plot.draw_grid(across, upward);
  for (const NamedCurve& curve : curves) draw_named_curve(plot, curve);
  const Rect& inner = plot.inner();
  const auto x_within = [&](double hz) {
    return std::clamp(plot.x_of(std::max(hz, 1.0)), inner.left, inner.right);
  };
  const ImU32 veil = colour::faded(colour::kGround, 0.55F);
  fill({inner.left, inner.top, x_within(bright.low), inner.bottom}, veil);
  fill({x_within(bright.high), inner.top, inner.right, inner.bottom}, veil);
  plot.draw_labels(across, upward);
  draw_key({inner.left + px(8), key.top, key.right, key.bottom}, curves);

  if (!plot.is_hovered() || plot.is_held()) return;
  const double hz = plot.value_at_x(ImGui::GetMousePos().x);
  std::string readout = describe_frequency(hz, tune);
  for (const NamedCurve& curve : curves) {
    if (curve.name.empty() || !is_defined_at(*curve.points, hz)) continue;
    std::string longer = fmt::format("{}  ·  {} {} {}", readout, curve.name,
                                     number_label(gain_db_at(*curve.points, hz), 1), unit);
    if (text_width(longer, Type::kSmall) < inner.width() - px(16)) readout = std::move(longer);
  }
  plot.draw_readout(readout);
}

}  // namespace twiddle::ui
