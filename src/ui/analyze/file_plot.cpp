#include "ui/analyze/file_plot.h"

#include <fmt/core.h>

#include <utility>

#include "model/labels.h"
#include "ui/widgets.h"

namespace twiddle::ui {
namespace {

constexpr double kShortestShownSeconds = 0.05;

/// All else is dimmed, so that the selection keeps its true colours.
void draw_selection(const Plot& plot, const Rect& strip, const Selection& selection) {
  const Rect& inner = plot.inner();
  const Rect box = selection_area(plot, selection);
  {
    const ClipTo clip(strip);
    fill({box.left, strip.top, box.right, strip.bottom}, colour::faded(colour::kText, 0.16F));
  }
  const ClipTo clip(inner);
  for (const Rect& outside : {Rect{inner.left, inner.top, box.left, inner.bottom},
                              {box.right, inner.top, inner.right, inner.bottom},
                              {box.left, inner.top, box.right, box.top},
                              {box.left, box.bottom, box.right, inner.bottom}}) {
    if (outside.width() > 0 && outside.height() > 0) fill(outside, colour::faded(colour::kGround, 0.4F));
  }
  canvas().AddRect(box.min(), box.max(), colour::kAccent, 0, 0, px(1));
}

}  // namespace

void FilePlot::draw(Rect area) {
  area.cut_right(px(SpectrogramFrame::kBarWidth));
  Rect strip = area.cut_top(px(area.height() > px(280) ? 56 : 32));
  area.cut_top(px(4));
  Axis seconds = file_->seconds();
  Plot plot(area, seconds, draft_.view.spectrogram_frequencies);
  const Rect& inner = plot.inner();
  strip.left = inner.left;
  touch_area(strip, "waveform");
  const bool is_on_strip = ImGui::IsItemHovered();
  plot.sense("file");
  const std::optional<Selection> selection = select_or_seek(plot, is_on_strip);
  navigate(plot, seconds, is_on_strip);
  if (seconds != file_->seconds()) file_.send(&WholeFile::show, seconds);
  const auto columns = static_cast<size_t>(inner.width() * ImGui::GetIO().DisplayFramebufferScale.x);
  if (columns != file_->columns()) file_.send(&WholeFile::set_columns, columns);

  const FileOverview& overview = *file_->overview();
  fill(strip, colour::kPanel);
  draw_file_waveform(overview, strip, seconds);
  picture_.draw_spectrogram(
      overview, {inner, seconds, plot.y_axis(), draft_.view.spectrogram_levels, draft_.view.colours});
  if (selection) draw_selection(plot, strip, *selection);
  frame_.draw(plot);
  if (const float x = std::floor(plot.x_of(sound_->state().transport.position_seconds));
      x >= inner.left && x <= inner.right)
    fill({x, strip.top, x + px(1), inner.bottom}, colour::kText);
  if (const std::string problem = capitalised(overview.problem()); !problem.empty())
    draw_tag(tag_area({inner.centre().x, inner.top + px(32)}, problem, inner), problem, colour::kCaution);
  if (plot.is_hovered() && !plot.is_held()) draw_readout(plot);
}

/// The left button selects here, so it pans only on the axes; the other two pan anywhere.
void FilePlot::navigate(Plot& plot, Axis& seconds, bool is_on_strip) {
  const Axis all = file_->all_seconds();
  const AxisFreedom freedom{all, all, kShortestShownSeconds};
  if (!drag_.is_held()) plot.navigate(freedom, frame_.frequency_freedom());
  if (!is_on_strip && !plot.is_hovered()) return;
  const ImGuiIO& io = ImGui::GetIO();
  if (is_on_strip) plot.zoom_across(freedom);
  constexpr float kSharePerNotch = 0.1F;
  const bool is_dragged = ImGui::IsMouseDown(1) || ImGui::IsMouseDown(2);
  const double across =
      -kSharePerNotch * io.MouseWheelH - (is_dragged ? io.MouseDelta.x / plot.inner().width() : 0);
  if (across != 0) seconds = seconds.part(across, 1 + across, all);
}

std::optional<Selection> FilePlot::select_or_seek(const Plot& plot, bool is_on_strip) {
  const std::optional<Selection>& present = selection_->selection();
  const bool is_pointed_at = is_on_strip || plot.is_hovered();
  if (is_pointed_at && present) SelectionDrag::hint(plot, *present, !is_on_strip);
  if (is_pointed_at && ImGui::IsMouseClicked(0)) drag_.begin(plot, present, !is_on_strip);
  // By the frame that sees the release, a quick hand has moved on.
  if (ImGui::IsMouseDown(0) || !dragged_) dragged_ = drag_.dragged(plot);
  const std::optional<Selection> dragged = ImGui::IsMouseDown(0) ? dragged_ : std::exchange(dragged_, {});
  if (drag_.is_held() && !ImGui::IsMouseDown(0)) {
    drag_.end();
    if (dragged) {
      selection_.send(&FileSelection::select, *dragged);
    } else if (is_pointed_at) {
      sound_.send(&SoundControl::seek, std::max(plot.value_at_x(ImGui::GetMousePos().x), 0.0));
    }
  }
  return dragged ? dragged : present;
}

void FilePlot::draw_readout(const Plot& plot) const {
  const ImVec2 pointer = ImGui::GetMousePos();
  std::string text = fmt::format("{}  ·  {}", fine_clock_label(plot.value_at_x(pointer.x), 2),
                                 describe_frequency(plot.value_at_y(pointer.y), draft_.tune));
  // A few pixels around the pointer count, since a hairline is hard to hit.
  if (const std::optional<double> level_db =
          file_->overview()->highest_db(plot.value_at_x(pointer.x - 1), plot.value_at_x(pointer.x + 1),
                                        plot.value_at_y(pointer.y + 2), plot.value_at_y(pointer.y - 2)))
    text += fmt::format("  ·  {} dB", number_label(*level_db, 1));
  plot.draw_readout(text);
}

}  // namespace twiddle::ui
