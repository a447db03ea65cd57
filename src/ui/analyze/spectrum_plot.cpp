#include "ui/analyze/spectrum_plot.h"

#include <fmt/core.h>

#include "analysis/bands.h"
#include "model/labels.h"
#include "ui/widgets.h"

namespace twiddle::ui {
namespace {

constexpr std::array<ImU32, AnalyzerState::kMostKeptTraces> kKeptColours{
    colour::kCaution, IM_COL32(150, 160, 255, 255), IM_COL32(240, 140, 200, 255)};

}  // namespace

std::vector<float> SpectrumPlot::levels_across(const Plot& plot, const Spectrum& spectrum) {
  const AnalyzePreferences& preferences = draft_.view;
  const std::span<float> levels_db =
      trace_.fit(spectrum, plot.x_axis(), plot.inner().width(), preferences.smoothing_per_octave);
  if (preferences.bands_per_octave > 0) {
    std::ranges::fill(levels_db, kSilenceDb);
    const auto pixel_of = [&](double hz) {
      return levels_db.begin() +
             (std::ranges::lower_bound(trace_.centres_hz(), hz) - trace_.centres_hz().begin());
    };
    for (const OctaveBand& band : octave_bands(preferences.bands_per_octave, spectrum.rate_hz)) {
      std::fill(pixel_of(band.low_hz), pixel_of(band.high_hz),
                power_to_db(power_between(spectrum, band.low_hz, band.high_hz)));
    }
  }
  return {levels_db.begin(), levels_db.end()};
}

void SpectrumPlot::draw_tilted(const Plot& plot, std::vector<float> levels_db, CurveStyle style) const {
  for (size_t i = 0; i < levels_db.size(); ++i) levels_db[i] += draft_.tilt_db_at(trace_.centres_hz()[i]);
  plot.draw_curve(levels_db, style, plot.y_axis().low);
}

std::string SpectrumPlot::legend_text() const {
  std::string text = analyzer_.shows_selection() ? "The selection's mean  " : "";
  if (analyzer_.shows_difference()) return fmt::format("{}Now, less trace {}", text, analyzer_.kept().size());
  if (analyzer_.unit() != "dB") text += analyzer_.unit();
  if (const double tilt = draft_.view.tilt_db_per_octave; tilt != 0)
    text += fmt::format("  tilted {} dB/oct about 1 kHz", number_label(tilt, 1, true));
  return text;
}

void SpectrumPlot::draw(const Rect& area) {
  AnalyzePreferences& preferences = draft_.view;
  const bool compares = analyzer_.shows_difference();
  const double offset_db = analyzer_.correction().offset_db;
  const auto shifted = [](Axis axis, double by) { return Axis{axis.low + by, axis.high + by}; };
  Axis levels = compares ? difference_levels_ : shifted(preferences.spectrum_levels, offset_db);
  const Axis levels_before = levels;
  Axis& frequencies = preferences.spectrum_frequencies;
  Plot plot(area, frequencies, levels);
  plot.sense("spectrum");
  const bool is_log = frequencies.logarithmic;
  plot.navigate({{is_log ? kLowestAudibleHz : 0, kHighestAudibleHz, is_log},
                 {is_log ? 5.0 : 0.0, std::max(analyzer_.current().rate_hz / 2, 24000.0)},
                 2},
                compares ? AxisFreedom{{-24, 24}, {-120, 120}, 1}
                         : AxisFreedom{shifted(AnalyzePreferences{}.spectrum_levels, offset_db),
                                       shifted({-200, 40}, offset_db), 3});
  if (levels != levels_before)
    (compares ? difference_levels_ : preferences.spectrum_levels) =
        shifted(levels, compares ? 0 : -offset_db);
  const std::vector<Tick> frequency_marks = frequency_ticks(frequencies, plot.x_label_room());
  const std::vector<Tick> level_marks = round_ticks(levels, plot.y_label_room(), "dB");
  plot.draw_grid(frequency_marks, level_marks);
  plot.draw_labels(frequency_marks, level_marks);

  const Rect legend = draw_text({plot.inner().left + px(8), plot.inner().top + px(12)}, legend_text(),
                                {Type::kSmall, colour::kDimText});
  if (analyzer_.current().power.empty()) return;

  std::vector<float> levels_db = levels_across(plot, analyzer_.current());
  const bool is_labelled =
      !compares && preferences.bands_per_octave == 0 && preferences.smoothing_per_octave == 0;
  if (compares) {
    const std::vector<float> kept_db = levels_across(plot, analyzer_.kept().back());
    for (size_t i = 0; i < levels_db.size(); ++i) levels_db[i] -= kept_db[i];
    plot.draw_curve(levels_db, {.fill_opacity = 0.45F}, 0);
  } else {
    if (preferences.holds_peaks && preferences.bands_per_octave == 0)
      draw_tilted(plot, levels_across(plot, analyzer_.highest()), {colour::faded(colour::kText, 0.45F), 1});
    if (preferences.bands_per_octave > 0) draw_bars(plot);
    if (preferences.bands_per_octave == 0) draw_tilted(plot, levels_db, {.fill_opacity = 0.45F});
    draw_kept(plot);
    if (is_labelled) labels_.draw(plot, legend);
  }
  if (!plot.is_hovered() || plot.is_held() || (is_labelled && labels_.is_pointed_at())) return;
  const float x = ImGui::GetMousePos().x;
  const float level_db = levels_db[std::min<size_t>(x - plot.inner().left, levels_db.size() - 1)];
  plot.draw_readout(fmt::format("{}  ·  {} {}", describe_frequency(plot.value_at_x(x), draft_.tune),
                                number_label(level_db, 1, compares), compares ? "dB" : analyzer_.unit()));
}

void SpectrumPlot::draw_bars(const Plot& plot) const {
  const Spectrum& spectrum = analyzer_.current();
  const ClipTo clip(plot.inner());
  const std::vector<OctaveBand> bands = octave_bands(draft_.view.bands_per_octave, spectrum.rate_hz);
  const std::vector<double>& held_db = analyzer_.highest_bands_db();
  for (size_t i = 0; i < bands.size(); ++i) {
    const OctaveBand& band = bands[i];
    const float top = plot.y_of(power_to_db(power_between(spectrum, band.low_hz, band.high_hz)) +
                                draft_.tilt_db_at(band.centre_hz));
    const float left = std::round(plot.x_of(band.low_hz));
    const float right = std::round(plot.x_of(band.high_hz));
    if (held_db.size() == bands.size()) {
      const float y = std::round(plot.y_of(held_db[i] + draft_.tilt_db_at(band.centre_hz)));
      fill({left, y - px(1), right - px(1), y}, colour::faded(colour::kText, 0.6F));
    }
    if (top >= plot.inner().bottom) continue;
    const Rect bar{left, top, right - left > 3 ? right - px(1) : right, plot.inner().bottom};
    const ImU32 upper = colour::faded(colour::kAccent, 0.5F);
    const ImU32 lower = colour::faded(colour::kAccent, 0.1F);
    canvas().AddRectFilledMultiColor(bar.min(), bar.max(), upper, upper, lower, lower);
    fill(Rect(bar).cut_top(px(2)), colour::kAccent);
  }
}

void SpectrumPlot::draw_kept(const Plot& plot) {
  const std::vector<Spectrum>& kept = analyzer_.kept();
  for (size_t i = 0; i < kept.size(); ++i) {
    const std::vector<float> levels_db = levels_across(plot, kept[i]);
    draw_tilted(plot, levels_db, {colour::faded(kKeptColours[i], 0.8F), 1});
    const size_t pixel = (i + 1) * levels_db.size() / 40;
    const std::string name = std::to_string(i + 1);
    draw_tag(tag_area({plot.inner().left + pixel,
                       plot.y_of(levels_db[pixel] + draft_.tilt_db_at(trace_.centres_hz()[pixel])) - px(2)},
                      name, plot.inner()),
             name, kKeptColours[i]);
  }
}

}  // namespace twiddle::ui
