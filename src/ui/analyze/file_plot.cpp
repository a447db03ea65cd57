#include "ui/analyze/file_plot.h"

#include <fmt/core.h>

#include "model/labels.h"
#include "ui/widgets.h"

namespace twiddle::ui {
namespace {

constexpr double kShortestShownSeconds = 0.05;

}  // namespace

void FilePlot::draw(Rect area) {
  area.cut_right(px(SpectrogramFrame::kBarWidth));
  Rect strip = area.cut_top(px(area.height() > px(280) ? 56 : 32));
  area.cut_top(px(4));
  Axis seconds = file_->seconds();
  Plot plot(area, seconds, draft_.view.spectrogram_frequencies);
  const Rect& inner = plot.inner();
  strip.left = inner.left;
  take_pointer(plot, seconds);
  if (seconds != file_->seconds()) file_.send(&WholeFile::show, seconds);
  const auto columns = static_cast<size_t>(inner.width() * ImGui::GetIO().DisplayFramebufferScale.x);
  if (columns != file_->columns()) file_.send(&WholeFile::set_columns, columns);

  const FileOverview& overview = *file_->overview();
  fill(strip, colour::kPanel);
  draw_file_waveform(overview, strip, seconds);
  picture_.draw_spectrogram(
      overview, {inner, seconds, plot.y_axis(), draft_.view.spectrogram_levels, draft_.view.colours});
  frame_.draw(plot);
  if (const float x = std::floor(plot.x_of(sound_->state().transport.position_seconds));
      x >= inner.left && x <= inner.right)
    fill({x, strip.top, x + px(1), inner.bottom}, colour::kText);
  if (const std::string problem = capitalised(overview.problem()); !problem.empty())
    draw_tag(tag_area({inner.centre().x, inner.top + px(32)}, problem, inner), problem, colour::kCaution);
  if (plot.is_hovered() && !plot.is_held()) draw_readout(plot);
}

void FilePlot::take_pointer(Plot& plot, Axis& seconds) {
  plot.sense("file");
  plot.navigate({file_->all_seconds(), file_->all_seconds(), kShortestShownSeconds},
                frame_.frequency_freedom());
  if (plot.is_hovered() && ImGui::IsMouseReleased(0) && ImGui::GetMouseDragDelta(0).x == 0)
    sound_.send(&SoundControl::seek, std::clamp(plot.value_at_x(ImGui::GetMousePos().x), 0.0, seconds.high));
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
