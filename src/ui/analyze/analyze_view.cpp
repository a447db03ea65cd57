#include "ui/analyze/analyze_view.h"

#include "ui/panel.h"

namespace twiddle::ui {

void AnalyzeView::take_keys(const Keys& keys) {
  if (keys.asked(Action::kFreeze)) frozen_ = !frozen_;
}

void AnalyzeView::draw(const Rect& area) {
  AnalyzePreferences& preferences = workspace_.preferences.analyze;
  Rect rest = area;
  rest.cut_top(px(16));
  Rect upper = rest.cut_top(std::round(rest.height() * 0.42F));
  upper.cut_right(px(72));
  Plot plot(upper, preferences.spectrum_frequencies, preferences.spectrum_levels);
  plot.sense("spectrum");
  plot.navigate({kAudibleAxis, {5, 24000}, 10}, {AnalyzePreferences{}.spectrum_levels, {-180, 20}, 6});
  const std::vector<Tick> frequencies = frequency_ticks(plot.x_axis(), plot.x_label_room());
  const std::vector<Tick> levels = round_ticks(plot.y_axis(), plot.y_label_room(), "dB");
  plot.draw_grid(frequencies, levels);
  plot.draw_labels(frequencies, levels);
  if (const auto& spectrum = workspace_.snapshot.spectrum) {
    plot.draw_curve(trace_.fit(*spectrum, plot.x_axis(), plot.inner().width()), {.fill_opacity = 0.45F},
                    plot.y_axis().low);
  }
  rest.cut_top(px(12));
  spectrogram_.draw(rest, frozen_);
}

void AnalyzeView::draw_panel() {
  panel::heading("Spectrum");
  panel::choice("Averaging", workspace_.preferences.analysis.averaging, kAveragings,
                "Slower gives a steadier curve.");
  panel::heading("Spectrogram");
  panel::choice("Colours", workspace_.preferences.analyze.colours, kColourMaps,
                "The colours from quiet to loud.");
}

}  // namespace twiddle::ui
