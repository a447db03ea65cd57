#include "ui/analyze/spectrogram_plot.h"

#include <fmt/core.h>

#include "model/labels.h"

namespace twiddle::ui {
namespace {

constexpr double kHistorySeconds = 64;

}  // namespace

SpectrogramPlot::SpectrogramPlot(Link<AnalyzerState> analyzer, AnalyzeDraft draft)
    : analyzer_(analyzer), draft_(draft), frame_(draft), renderer_(analyzer->history()) {}

void SpectrogramPlot::draw(Rect area) {
  bool frozen = analyzer_->is_frozen();
  AnalyzePreferences& preferences = draft_.view;
  const SpectrogramHistory::Extent extent = analyzer_->history().extent();
  area.cut_right(px(SpectrogramFrame::kBarWidth));
  if (!frozen) {
    frozen_column_.reset();
    seconds_back_ = 0;
  }

  Axis seconds{-seconds_back_ - preferences.visible_seconds, -seconds_back_};
  Axis& frequencies = preferences.spectrogram_frequencies;
  Plot plot(area, seconds, frequencies);
  plot.sense("spectrogram");
  const Axis before = seconds;
  plot.navigate({.home = {-AnalyzePreferences{}.visible_seconds, 0},
                 .limits = {-kHistorySeconds, 0},
                 .least_span = 0.5},
                frame_.frequency_freedom());
  if (seconds != before) {
    preferences.visible_seconds = seconds.high - seconds.low;
    // While it runs, zooming keeps the present in view; a sideways drag stops it, to look back.
    const ImVec2 drag = ImGui::GetMouseDragDelta(0);
    frozen = frozen || (plot.is_held() && drag.x > px(8) && drag.x > std::abs(drag.y));
    seconds_back_ = frozen ? -seconds.high : 0;
    seconds = {-seconds_back_ - preferences.visible_seconds, -seconds_back_};
  }
  if (frozen != analyzer_->is_frozen()) analyzer_.send(&AnalyzerState::set_frozen, frozen);
  if (frozen && !frozen_column_) frozen_column_ = extent.column_count;

  // Moving by whole pixels keeps each column in its pixel, so the picture does not shimmer.
  const double visible_columns = preferences.visible_seconds / extent.column_seconds;
  const double columns_per_pixel =
      visible_columns / (plot.inner().width() * ImGui::GetIO().DisplayFramebufferScale.x);
  const auto zero_column = static_cast<double>(frozen_column_.value_or(extent.column_count));
  double right_column = std::floor((zero_column + seconds.high / extent.column_seconds) / columns_per_pixel) *
                        columns_per_pixel;
  if (extent.sounding_until == 0 || right_column - visible_columns > extent.sounding_until)
    right_column = 0;  // Silence stands still.
  renderer_.draw({plot.inner(), right_column - visible_columns, right_column, frequencies,
                  preferences.spectrogram_levels, preferences.colours});

  frame_.draw(plot);
  if (plot.is_hovered() && !plot.is_held()) draw_readout(plot, zero_column, extent.column_seconds);
}

void SpectrogramPlot::draw_readout(const Plot& plot, double zero_column, double column_seconds) const {
  const ImVec2 pointer = ImGui::GetMousePos();
  const double seconds = plot.value_at_x(pointer.x);
  const double hz = plot.value_at_y(pointer.y);
  // A few pixels around the pointer count, since a hairline is hard to hit.
  const double first_column = zero_column + plot.value_at_x(pointer.x - 1) / column_seconds;
  const double last_column = zero_column + plot.value_at_x(pointer.x + 1) / column_seconds;
  const double first_row = SpectrogramRows::position_of(std::max(plot.value_at_y(pointer.y + 2), 1.0));
  const double last_row = SpectrogramRows::position_of(plot.value_at_y(pointer.y - 2));
  const std::optional<double> level_db = analyzer_->history().highest_db(
      std::llround(first_column), std::llround(last_column - first_column) + 1, std::lround(first_row),
      std::lround(last_row - first_row) + 1);
  std::string text =
      fmt::format("{} s  ·  {}", number_label(seconds, 2), describe_frequency(hz, draft_.tune));
  if (level_db && *level_db > SpectrogramHistory::kLowestDb)
    text += fmt::format("  ·  {} dB", number_label(*level_db, 1));
  plot.draw_readout(text);
}

}  // namespace twiddle::ui
