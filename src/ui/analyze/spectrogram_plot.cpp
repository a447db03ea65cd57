#include "ui/analyze/spectrogram_plot.h"

#include <fmt/core.h>

#include <utility>

#include "model/labels.h"
#include "ui/widgets.h"

namespace twiddle::ui {
namespace {

constexpr double kHistorySeconds = 64;

/// Draws a keyboard along the left edge, and returns a tick for each C, or for each white key if they fit.
std::vector<Tick> draw_piano_keys(const Plot& plot, const TunePreferences& tune) {
  const Rect keys{plot.inner().left - px(3), plot.inner().top, plot.inner().left + px(11),
                  plot.inner().bottom};
  const ClipTo clip(keys);
  fill(keys, colour::kDimText);
  std::vector<Tick> ticks;
  for (int note = 12; note <= 138; ++note) {
    const auto hz_at = [&](double offset) { return tune.a4_hz * std::exp2((note + offset - kNoteA4) / 12); };
    const float top = plot.y_of(hz_at(0.5));
    const float bottom = plot.y_of(hz_at(-0.5));
    const NoteName name = name_note(note, tune.spelling);
    if (name.accidental != 0) fill({keys.left, top, keys.right - px(4), bottom}, colour::kGround);
    if (note % 12 == 0 || note % 12 == 5)
      fill({keys.left, bottom - 0.5F, keys.right, bottom + 0.5F}, colour::kControlHovered);
    const bool is_named = note % 12 == 0 || (name.accidental == 0 && bottom - top > px(14));
    if (is_named && top < keys.bottom && bottom > keys.top) ticks.push_back({hz_at(0), name.shown()});
  }
  return ticks;
}

}  // namespace

SpectrogramPlot::SpectrogramPlot(Link<AnalyzerState> analyzer, AnalyzeDraft draft)
    : analyzer_(analyzer), draft_(draft), renderer_(analyzer->history()) {}

void SpectrogramPlot::draw(Rect area) {
  bool frozen = analyzer_->is_frozen();
  AnalyzePreferences& preferences = draft_.view;
  const SpectrogramHistory::Extent extent = analyzer_->history().extent();
  const Rect bar_area = area.cut_right(px(72));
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
                {.home = {kLowestAudibleHz, kHighestAudibleHz, frequencies.logarithmic},
                 .limits = {SpectrogramRows::kLowestHz, 24000},
                 .least_span = 10});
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

  const std::vector<Tick> time_marks = time_ticks(seconds, plot.x_label_room() * 0.6);
  std::vector<Tick> frequency_marks = frequency_ticks(frequencies, plot.y_label_room());
  std::erase_if(frequency_marks, [](const Tick& tick) { return tick.label.empty(); });
  if (preferences.shows_piano) frequency_marks = draw_piano_keys(plot, draft_.tune);
  plot.draw_grid({}, frequency_marks, 0.5F);
  plot.draw_labels(time_marks, frequency_marks);
  draw_colour_bar({bar_area.left + px(12), plot.inner().top, bar_area.right, plot.inner().bottom});
  if (plot.is_hovered() && !plot.is_held()) draw_readout(plot, zero_column, extent.column_seconds);
}

void SpectrogramPlot::draw_colour_bar(const Rect& area) {
  AnalyzePreferences& preferences = draft_.view;
  if (std::exchange(palette_map_, preferences.colours) != preferences.colours)
    palette_ = make_palette(palette_map_);
  Axis& levels = preferences.spectrogram_levels;
  touch_area(area, "colour bar");
  tooltip(
      "The level that each colour stands for. Drag to brighten or darken, turn the wheel for contrast, "
      "double click to reset.");
  const Axis limits{SpectrogramHistory::kLowestDb + 10, SpectrogramHistory::kHighestDb};
  const ImGuiIO& io = ImGui::GetIO();
  if (const double drag = io.MouseDelta.y / area.height(); ImGui::IsItemActive() && drag != 0)
    levels = levels.part(drag, 1 + drag, limits);
  if (ImGui::IsItemHovered() && io.MouseWheel != 0 && (io.MouseWheel < 0 || levels.high - levels.low > 20)) {
    levels = levels.part(std::clamp(0.08 * io.MouseWheel, -0.5, 0.5), 1, limits);
  }
  if (ImGui::IsItemHovered() && ImGui::IsMouseDoubleClicked(0))
    levels = AnalyzePreferences{}.spectrogram_levels;

  constexpr size_t kSteps = 15;
  const auto colour_at = [&](size_t step) {
    const Rgb rgb = palette_[step * (palette_.size() - 1) / kSteps];
    return IM_COL32(rgb.red, rgb.green, rgb.blue, 255);
  };
  const Rect bar = Rect(area).cut_left(px(8));
  for (size_t step = 0; step < kSteps; ++step) {
    canvas().AddRectFilledMultiColor({bar.left, bar.bottom - bar.height() * (step + 1) / kSteps},
                                     {bar.right, bar.bottom - bar.height() * step / kSteps},
                                     colour_at(step + 1), colour_at(step + 1), colour_at(step),
                                     colour_at(step));
  }
  for (const Tick& tick : round_ticks(levels, bar.height() / px(36), "dB")) {
    const float y = bar.bottom - static_cast<float>(levels.share_of(tick.value)) * bar.height();
    draw_text({bar.right + px(5), y}, tick.label, {Type::kSmall, colour::kDimText});
  }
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
