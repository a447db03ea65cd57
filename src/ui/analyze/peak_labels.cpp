#include "ui/analyze/peak_labels.h"

#include <utility>

#include "model/labels.h"
#include "plot/label_places.h"
#include "ui/frame_wishes.h"
#include "ui/menu.h"

namespace twiddle::ui {
namespace {

/// Labels that changed with every frame could not be read.
constexpr double kLabelPeriodSeconds = 0.25;
constexpr double kLabelProminenceDb = 9;

/// In a narrower plot, labels with notes would hide the curve.
constexpr float kLeastWidthForNotes = 560;

}  // namespace

void PeakLabels::find_tones(const Plot& plot) {
  const ToneSearch search{draft_.view.peak_labels, plot.x_axis().low,  plot.x_axis().high,
                          analyzer_.correction(),  kLabelProminenceDb, draft_.view.tilt_db_per_octave};
  if (searched_spectrum_ == analyzer_.shown().spectrum && search_ == search) return;
  if (ImGui::GetTime() - searched_at_seconds_ <= kLabelPeriodSeconds)
    return wish_for_frame_in(kLabelPeriodSeconds);
  searched_at_seconds_ = ImGui::GetTime();
  searched_spectrum_ = analyzer_.shown().spectrum;
  search_ = search;
  tones_ = strongest_tones(*searched_spectrum_, search);
}

std::vector<PeakLabels::Label> PeakLabels::placed_labels(const Plot& plot, const Rect& legend) const {
  const Rect& inner = plot.inner();
  std::vector<LabelWish> wishes;
  std::vector<std::string> texts;
  for (const Tone& tone : tones_) {
    const float y = plot.y_of(tone.level_db + draft_.tilt_db_at(tone.frequency_hz));
    if (y > inner.bottom - inner.height() / 6) break;  // It and all weaker ones are too faint to matter.
    texts.push_back(inner.width() < px(kLeastWidthForNotes)
                        ? frequency_label(tone.frequency_hz)
                        : describe_frequency(tone.frequency_hz, draft_.tune));
    const Rect tag = tag_area({}, texts.back(), inner);
    wishes.push_back({std::clamp(plot.x_of(tone.frequency_hz), inner.left, inner.right),
                      std::max(y, inner.top), tag.width(), tag.height()});
  }
  const auto box_of = [](const Rect& area) { return LabelBox{area.left, area.top, area.right, area.bottom}; };
  const std::vector<std::optional<LabelBox>> places =
      place_labels(wishes, box_of(inner), px(7), {box_of(legend)});
  std::vector<Label> labels;
  for (size_t i = 0; i < places.size(); ++i) {
    if (const std::optional<LabelBox>& box = places[i]) {
      labels.push_back({tones_[i].frequency_hz,
                        texts[i],
                        {wishes[i].x, wishes[i].y},
                        {box->left, box->top, box->right, box->bottom}});
    }
  }
  return labels;
}

void PeakLabels::draw(const Plot& plot, const Rect& legend) {
  if (!std::exchange(is_pointed_at_, false)) find_tones(plot);
  const std::vector<Label> labels = placed_labels(plot, legend);
  for (const Label& label : labels) {
    const ImVec2 nearest{std::clamp(label.peak.x, label.area.left + px(4), label.area.right - px(4)),
                         std::clamp(label.peak.y, label.area.top, label.area.bottom)};
    canvas().AddLine(label.peak, nearest, colour::kDimText, px(1));
    canvas().AddCircleFilled(label.peak, px(3), colour::kText, 12);
  }
  for (const Label& label : labels) {
    const bool is_under_pointer = plot.is_hovered() && label.area.contains(ImGui::GetMousePos());
    draw_tag(label.area, label.text, is_under_pointer ? colour::kAccent : colour::kText);
    if (!is_under_pointer) continue;
    is_pointed_at_ = true;
    menu_label_ = label;
    plot.draw_caption(describe_frequency(label.frequency_hz, draft_.tune));
    ImGui::SetMouseCursor(ImGuiMouseCursor_Hand);
  }
  draw_menu(is_pointed_at_ && ImGui::IsMouseReleased(0) && ImGui::GetMouseDragDelta(0).x == 0);
}

void PeakLabels::draw_menu(bool opens_now) {
  if (!begin_menu_at(menu_label_.area, "tone", opens_now)) return;
  if (menu_item("Remove this tone")) cleaning_.send(&Cleaning::remove_tone, menu_label_.frequency_hz);
  if (menu_item("Remove hum")) cleaning_.send(&Cleaning::remove_hum);
  end_menu();
}

}  // namespace twiddle::ui
