#include "ui/equalize/band_handles.h"

#include <fmt/core.h>

#include "eq/band_list.h"
#include "eq/sections.h"

namespace twiddle::ui {
namespace {

constexpr float kHandleRadius = 9;

double rounded_to_digits(double value, int digits) {
  const double factor = std::pow(10.0, digits - 1 - std::floor(std::log10(value)));
  return std::round(value * factor) / factor;
}

ImVec2 handle_place(const Plot& plot, const Band& band) {
  const Rect& inner = plot.inner();
  return {std::clamp(plot.x_of(band.frequency_hz), inner.left, inner.right),
          std::clamp(plot.y_of(has_gain(band.type) ? band.gain_db : 0), inner.top, inner.bottom)};
}

void turn_wheel(Band& band, float notches) {
  if (is_cut(band.type)) {
    band.cut_order = std::clamp(band.cut_order / 2 * 2 + (notches > 0 ? 2 : -2), 2, 16);
    band.q = kButterworthQ;
  } else {
    const double q = band.nominal_q();
    band.q =
        rounded_to_digits(std::clamp(q * std::pow(1.12, notches), std::min(q, 0.1), std::max(q, 50.0)), 3);
  }
  band.width_octaves.reset();
}

std::string band_summary(const Band& band) {
  std::string text =
      fmt::format("{}  ·  {}", name_of(band.type, kFilterTypes).label, frequency_label(band.frequency_hz));
  if (has_gain(band.type)) text += fmt::format("  ·  {} dB", number_label(band.gain_db, 1, true));
  text += is_cut(band.type) ? fmt::format("  ·  {} dB/oct", 6 * band.cut_order)
                            : fmt::format("  ·  Q {:.2f}", band.nominal_q());
  if (!band.channels.names.empty()) text += fmt::format("  ·  {}", channels_label(band.channels));
  return band.enabled ? text : text + "  ·  muted";
}

}  // namespace

bool BandHandles::has_handle(const std::vector<Band>& bands, size_t index) const {
  const bool is_idle = index < is_idle_.size() && is_idle_[index] && editor_->selected() != index;
  return !is_idle && bands[index].type != FilterType::kCoefficients;
}

std::optional<size_t> BandHandles::band_under_pointer(const Plot& plot) const {
  const std::vector<Band> bands = editor_->bands();
  const ImVec2 pointer = ImGui::GetMousePos();
  std::optional<size_t> nearest;
  float nearest_distance = px(kHandleRadius + 5);
  for (size_t i = 0; i < bands.size(); ++i) {
    if (!has_handle(bands, i)) continue;
    const ImVec2 place = handle_place(plot, bands[i]);
    const float distance =
        std::hypot(place.x - pointer.x, place.y - pointer.y) - (editor_->selected() == i ? 1 : 0);
    if (distance < nearest_distance) {
      nearest = i;
      nearest_distance = distance;
    }
  }
  return nearest;
}

bool BandHandles::take_pointer(const Plot& plot, double rate_hz) {
  const std::vector<Band> bands = editor_->bands();
  const ImGuiIO& io = ImGui::GetIO();
  if (!plot.is_held()) dragged_to_.reset();
  hovered_ = dragged_to_ ? editor_->selected() : plot.has_pointer() ? band_under_pointer(plot) : std::nullopt;

  if (plot.is_hovered() && !hovered_ && ImGui::IsMouseDoubleClicked(0)) {
    editor_.send(&EqEditor::add_band, rounded_to_digits(plot.value_at_x(io.MousePos.x), 3),
                 std::round(10 * plot.value_at_y(io.MousePos.y)) / 10);
    dragged_to_ = io.MousePos;
    has_moved_ = false;
    return true;
  }
  if (plot.has_pointer() && ImGui::IsMouseClicked(0)) {
    editor_.send(&EqEditor::select, hovered_);
    if (hovered_) dragged_to_ = handle_place(plot, bands[*hovered_]);
    has_moved_ = false;
  } else if (hovered_ && io.MouseWheel != 0) {
    Band band = bands[*hovered_];
    turn_wheel(band, io.MouseWheel);
    editor_.send(&EqEditor::select, hovered_);
    editor_.send(&EqEditor::set_band, *hovered_, band);
  } else if (hovered_ && dragged_to_) {
    drag(plot, rate_hz);
  }
  if (hovered_) ImGui::SetMouseCursor(ImGuiMouseCursor_Hand);
  return hovered_.has_value();
}

void BandHandles::drag(const Plot& plot, double rate_hz) {
  const ImGuiIO& io = ImGui::GetIO();
  ImVec2& place = *dragged_to_;
  const float speed = io.KeyShift ? 0.15F : 1.0F;
  place = {place.x + speed * io.MouseDelta.x, place.y + speed * io.MouseDelta.y};
  // A click that only selects must not round the values that a preset came with.
  has_moved_ = has_moved_ || ImGui::IsMouseDragging(0, 3);
  if (!has_moved_) return;
  Band band = *editor_->selected_band();
  const Rect& inner = plot.inner();
  const double hz = plot.value_at_x(std::clamp(place.x, inner.left, inner.right));
  band.frequency_hz = rounded_to_digits(std::min(hz, 0.49 * rate_hz), hz < 100 || io.KeyShift ? 4 : 3);
  if (has_gain(band.type))
    band.gain_db = std::round(10 * plot.value_at_y(std::clamp(place.y, inner.top, inner.bottom))) / 10;
  editor_.send(&EqEditor::set_band, *editor_->selected(), band);
}

void BandHandles::draw(const Plot& plot, double rate_hz) const {
  const std::vector<Band> bands = editor_->bands();
  const std::optional<size_t> shown = hovered_ ? hovered_ : editor_->selected();
  if (shown && *shown < bands.size()) {  // That band's own share of the curve.
    std::vector<float> gains_db(static_cast<size_t>(plot.inner().width() / 2));
    for (const Section& section : sections_of(bands[*shown], rate_hz)) {
      for (size_t i = 0; i < gains_db.size(); ++i) {
        gains_db[i] += section.gain_db_at(
            std::min(plot.x_axis().value_at((i + 0.5) / gains_db.size()), rate_hz / 2), rate_hz);
      }
    }
    plot.draw_curve(gains_db, {colour::faded(colour::kText, 0.35F), 1, 0.2F}, 0);
  }
  for (size_t i = 0; i < bands.size(); ++i) {
    if (!has_handle(bands, i)) continue;
    const ImVec2 place = handle_place(plot, bands[i]);
    const bool selected = editor_->selected() == i;
    const ImU32 ink = !bands[i].enabled || editor_->is_bypassed() ? colour::kFaintText : colour::kAccent;
    const float radius = px(kHandleRadius + (hovered_ == i ? 1 : 0));
    if (selected) canvas().AddCircleFilled(place, radius + px(5), colour::faded(ink, 0.22F), 32);
    canvas().AddCircleFilled(place, radius, selected ? ink : colour::kPanel, 32);
    canvas().AddCircle(place, radius, ink, 32, 1.5F * px(100) / 100);
    draw_text(place, std::to_string(i + 1),
              {Type::kSmall, selected ? colour::kGround : colour::kText, Align::kCentre});
    if (!bands[i].enabled)
      canvas().AddLine({place.x - radius, place.y + radius}, {place.x + radius, place.y - radius},
                       colour::kDimText, px(1));
  }
  if (hovered_ && *hovered_ < bands.size()) {
    const ImVec2 place = handle_place(plot, bands[*hovered_]);
    const std::string text = band_summary(bands[*hovered_]);
    const bool fits_above = place.y - px(40) > plot.inner().top;
    draw_tag(tag_area({place.x, fits_above ? place.y - px(18) : place.y + px(38)}, text, plot.inner()), text);
  }
}

}  // namespace twiddle::ui
