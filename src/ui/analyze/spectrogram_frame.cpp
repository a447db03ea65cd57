#include "ui/analyze/spectrogram_frame.h"

#include <utility>

#include "engine/spectrogram_history.h"
#include "ui/widgets.h"

namespace twiddle::ui {
namespace {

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

AxisFreedom SpectrogramFrame::frequency_freedom() const {
  return {.home = {kLowestAudibleHz, kHighestAudibleHz, draft_.view.spectrogram_frequencies.logarithmic},
          .limits = {SpectrogramRows::kLowestHz, 24000},
          .least_span = 10};
}

void SpectrogramFrame::draw(const Plot& plot) {
  const std::vector<Tick> time_marks = time_ticks(plot.x_axis(), plot.x_label_room() * 0.6);
  std::vector<Tick> frequency_marks = frequency_ticks(plot.y_axis(), plot.y_label_room());
  std::erase_if(frequency_marks, [](const Tick& tick) { return tick.label.empty(); });
  if (draft_.view.shows_piano) frequency_marks = draw_piano_keys(plot, draft_.tune);
  plot.draw_grid({}, frequency_marks, 0.5F);
  plot.draw_labels(time_marks, frequency_marks);
  const Rect& inner = plot.inner();
  draw_colour_bar({inner.right + px(12), inner.top, inner.right + px(kBarWidth), inner.bottom});
}

void SpectrogramFrame::draw_colour_bar(const Rect& area) {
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

}  // namespace twiddle::ui
