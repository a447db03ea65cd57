#include "ui/equalize/band_handles.h"

#include <fmt/core.h>

#include <utility>

#include "eq/band_list.h"
#include "ui/equalize/band_look.h"

namespace twiddle::ui {
namespace {

constexpr float kFineDragSpeed = 0.15F;

/// Past this many, the shapes grow fainter, or together they would hide the curve.
constexpr float kFullShapeCount = 6;
constexpr size_t kMostShapes = 64;  ///< Past this, only the band that is worked on has one.

void change_width(Band& band, float notches) {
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

/// Moves `value` by `step`, but not past a limit that it was within.
double step_within(double value, double step, double low, double high) {
  return std::clamp(value + step, std::min(low, value), std::max(high, value)) - value;
}

Rect rect_between(ImVec2 one, ImVec2 other) {
  return {std::min(one.x, other.x), std::min(one.y, other.y), std::max(one.x, other.x),
          std::max(one.y, other.y)};
}

}  // namespace

void BandHandles::arrange(const Plot& plot, const std::vector<bool>& is_idle, double rate_hz) {
  bands_ = editor_->bands();
  const std::optional<size_t> selected = editor_->selected();
  std::vector<size_t> shown;
  for (size_t i = 0; i < bands_.size(); ++i) {
    if (bands_[i].type != FilterType::kCoefficients && (i >= is_idle.size() || !is_idle[i] || selected == i))
      shown.push_back(i);
  }
  // Undo, or a change of the file, can take a band from under the pointer.
  if (drag_ && !drag_->seed && bands_.size() != drag_->band_count) drag_.reset();
  if (!plot.is_held()) drag_.reset();
  layout_.arrange(plot, bands_, shown, rate_hz, drag_.has_value());
  const bool is_free = plot.has_pointer() && (!plot.is_held() || ImGui::IsMouseClicked(0));
  hovered_ = is_free ? layout_.band_near(ImGui::GetMousePos()) : std::nullopt;
}

bool BandHandles::take_pointer(const Plot& plot, const std::optional<BandSeed>& seed, double rate_hz) {
  const ImGuiIO& io = ImGui::GetIO();
  if (lasso_from_ && !plot.is_held()) close_lasso();
  if (plot.is_hovered() && !hovered_ && ImGui::IsMouseDoubleClicked(0)) {
    const Band band = EqEditor::suited_band(rounded_to_digits(plot.value_at_x(io.MousePos.x), 3), 0);
    add_and_drag(band,
                 std::round(10 * plot.value_at_y(io.MousePos.y) / handle_share_of_gain(band.type)) / 10);
  } else if (plot.has_pointer() && ImGui::IsMouseClicked(0)) {
    press(plot, seed);
  } else if (drag_) {
    drag(plot, rate_hz);
  } else if (hovered_ && io.MouseWheel != 0) {
    turn_wheel();
  }
  if (hovered_ || seed) ImGui::SetMouseCursor(ImGuiMouseCursor_Hand);
  return is_pointed_at();
}

void BandHandles::add_and_drag(Band band, double gain_db) {
  band.gain_db = gain_db;
  editor_.send(&EqEditor::add, band);
  drag_ = Drag{.bands = {{bands_.size(), band}}, .leader = bands_.size(), .band_count = bands_.size() + 1};
}

void BandHandles::press(const Plot& plot, const std::optional<BandSeed>& seed) {
  if (hovered_ && ImGui::GetIO().KeyCtrl) {
    editor_.send(&EqEditor::toggle_in_group, *hovered_);
  } else if (hovered_) {
    const std::vector<size_t> group =
        editor_->is_in_group(*hovered_) ? editor_->group() : std::vector{*hovered_};
    editor_.send(&EqEditor::select_group, group, hovered_);
    drag_ = Drag{.leader = *hovered_, .band_count = bands_.size()};
    for (const size_t index : group) drag_->bands[index] = bands_[index];
  } else if (plot.is_hovered()) {
    editor_.send(&EqEditor::select, std::nullopt);
    if (seed) drag_ = Drag{.seed = seed};
    if (!seed) lasso_from_ = ImGui::GetMousePos();
  }
}

void BandHandles::turn_wheel() {
  const std::vector<size_t> group =
      editor_->is_in_group(*hovered_) ? editor_->group() : std::vector{*hovered_};
  std::map<size_t, Band> changed;
  for (const size_t index : group) change_width(changed[index] = bands_[index], ImGui::GetIO().MouseWheel);
  editor_.send(&EqEditor::select_group, group, hovered_);
  editor_.send(&EqEditor::set_bands, changed);
}

void BandHandles::select_all() const {
  std::vector<size_t> group(layout_.handles().size());
  std::ranges::transform(layout_.handles(), group.begin(), &HandleLayout::Handle::band);
  editor_.send(&EqEditor::select_group, group, std::nullopt);
}

void BandHandles::close_lasso() {
  const Rect lasso = rect_between(*std::exchange(lasso_from_, std::nullopt), ImGui::GetMousePos());
  std::vector<size_t> group;
  for (const HandleLayout::Handle& handle : layout_.handles()) {
    if (lasso.contains(handle.centre)) group.push_back(handle.band);
  }
  editor_.send(&EqEditor::select_group, group, std::nullopt);
}

void BandHandles::drag(const Plot& plot, double rate_hz) {
  const ImGuiIO& io = ImGui::GetIO();
  const float speed = io.KeyShift ? kFineDragSpeed : 1.0F;
  const ImVec2 way{drag_->way.x + speed * io.MouseDelta.x, drag_->way.y + speed * io.MouseDelta.y};
  drag_->way = way;
  // A click that only selects must not round the values that a preset came with.
  if (!drag_->has_moved && !ImGui::IsMouseDragging(0, 3)) return;
  if (const std::optional<BandSeed> seed = drag_->seed) {
    add_and_drag(seed->peak_q ? Band{.frequency_hz = seed->frequency_hz, .q = *seed->peak_q}
                              : EqEditor::suited_band(seed->frequency_hz, 0),
                 0);
    drag_->way = way;
    drag_->keeps_frequency = seed->peak_q.has_value();
  }
  drag_->has_moved = true;

  // All stop when one meets an edge, so that they keep their shape.
  const Axis& across = plot.x_axis();
  const Axis& gains = plot.y_axis();
  double rise_octaves =
      drag_->keeps_frequency ? 0 : std::log2(across.high / across.low) * way.x / plot.inner().width();
  const double leader_share = handle_share_of_gain(drag_->bands.at(drag_->leader).type);
  double rise_db = (gains.low - gains.high) * way.y / plot.inner().height() / leader_share;
  for (const auto& [index, band] : drag_->bands) {
    rise_octaves = step_within(std::log2(band.frequency_hz), rise_octaves, std::log2(across.low),
                               std::log2(std::min(across.high, 0.49 * rate_hz)));
    if (has_gain(band.type)) rise_db = step_within(band.gain_db, rise_db, gains.low, gains.high);
  }
  std::map<size_t, Band> moved = drag_->bands;
  for (auto& [index, band] : moved) {
    const double hz = band.frequency_hz * std::exp2(rise_octaves);
    if (rise_octaves != 0) band.frequency_hz = rounded_to_digits(hz, hz < 100 || io.KeyShift ? 4 : 3);
    if (has_gain(band.type) && rise_db != 0) band.gain_db = std::round(10 * (band.gain_db + rise_db)) / 10;
  }
  editor_.send(&EqEditor::set_bands, moved);
}

void BandHandles::draw_shapes(const Plot& plot, double rate_hz) {
  const float usual =
      std::min(1.0F, std::sqrt(kFullShapeCount / std::max<size_t>(layout_.handles().size(), 1)));
  for (const bool draws_chosen : {false, true}) {
    for (const HandleLayout::Handle& handle : layout_.handles()) {
      if ((hovered_ == handle.band || editor_->is_in_group(handle.band)) != draws_chosen) continue;
      if (layout_.handles().size() > kMostShapes && hovered_ != handle.band &&
          editor_->selected() != handle.band)
        continue;
      const float emphasis = draws_chosen ? 1 : 0.65F * usual;
      shapes_.draw(plot, handle.band, bands_[handle.band], rate_hz,
                   emphasis * (editor_->is_bypassed() ? 0.25F : 1));
    }
  }
}

void BandHandles::draw_handle(const HandleLayout::Handle& handle) const {
  const ImVec2 place = handle.centre;
  const bool is_on = bands_[handle.band].enabled;
  const bool is_chosen = editor_->is_in_group(handle.band);
  const ImU32 ink = !is_on || editor_->is_bypassed() ? colour::kFaintText : band_colour(handle.band);
  const float radius = HandleLayout::radius() + (hovered_ == handle.band ? px(1) : 0);
  if (is_chosen) canvas().AddCircleFilled(place, radius + px(5), colour::faded(ink, 0.25F), 32);
  canvas().AddCircleFilled(place, radius, is_chosen ? ink : colour::kPanel, 32);
  canvas().AddCircle(place, radius, ink, 32, exact_px(1.5F));
  draw_text(place, std::to_string(handle.band + 1),
            {Type::kSmall, is_chosen ? colour::kGround : colour::kText, Align::kCentre});
  if (!is_on)
    canvas().AddLine({place.x - radius, place.y + radius}, {place.x + radius, place.y - radius},
                     colour::kDimText, px(1));
}

void BandHandles::draw(const Plot& plot) const {
  for (const HandleLayout::Handle& handle : layout_.handles()) {
    if (handle.centre.y == handle.on_curve.y) continue;
    canvas().AddLine(handle.centre, handle.on_curve, colour::faded(band_colour(handle.band), 0.7F), px(1));
    canvas().AddCircleFilled(handle.on_curve, px(2), band_colour(handle.band), 8);
  }
  for (const HandleLayout::Handle& handle : layout_.handles()) draw_handle(handle);
  if (lasso_from_) {
    const ClipTo clip(plot.inner());
    const Rect lasso = rect_between(*lasso_from_, ImGui::GetMousePos());
    fill(lasso, colour::faded(colour::kText, 0.06F));
    canvas().AddRect(lasso.min(), lasso.max(), colour::faded(colour::kText, 0.4F));
  }
  if (hovered_ && hovered_ != editor_->selected() && *hovered_ < bands_.size())
    plot.draw_caption(band_summary(bands_[*hovered_]));
}

}  // namespace twiddle::ui
