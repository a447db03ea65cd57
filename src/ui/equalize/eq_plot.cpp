#include "ui/equalize/eq_plot.h"

#include <fmt/core.h>

namespace twiddle::ui {
namespace {

/// The spectra have a scale of their own, shown at the right.
constexpr Axis kBackdropLevels{-120, 0};
constexpr int kBackdropSmoothingPerOctave = 12;

/// With a longer tail, the curves are smoothed to a third of an octave.
constexpr double kLongestPlainTailSeconds = 0.4;

std::vector<float> curve_across(const Plot& plot, const GainCurve& curve, double offset_db) {
  std::vector<float> gains_db(static_cast<size_t>(plot.inner().width()));
  for (size_t i = 0; i < gains_db.size(); ++i) {
    gains_db[i] =
        static_cast<float>(curve.gain_db_at(plot.value_at_x(plot.inner().left + i + 0.5F)) + offset_db);
  }
  return gains_db;
}

/// The response of an echo or a room is a thicket of peaks, of which the ear hears the mean.
std::vector<float> smoothed_in_power(const std::vector<float>& gains_db, size_t reach) {
  std::vector<double> sums(gains_db.size() + 1);
  for (size_t i = 0; i < gains_db.size(); ++i) sums[i + 1] = sums[i] + db_to_power(gains_db[i]);
  std::vector<float> smooth_db(gains_db.size());
  for (size_t i = 0; i < gains_db.size(); ++i) {
    const size_t first = i - std::min(i, reach);
    const size_t end = std::min(i + reach + 1, gains_db.size());
    smooth_db[i] = static_cast<float>(power_to_db((sums[end] - sums[first]) / (end - first)));
  }
  return smooth_db;
}

/// Signed and in the curve's colour, to tell it from the spectra's scale.
void draw_gain_scale(const Plot& plot, std::span<const Tick> gains) {
  const Rect& inner = plot.inner();
  const TextStyle style{Type::kSmall, colour::faded(colour::kAccent, 0.85F), Align::kRight};
  for (const Tick& tick : gains) {
    if (tick.label.empty()) continue;
    draw_text(
        {inner.left - px(8), std::clamp(plot.y_of(tick.value), inner.top + px(6), inner.bottom - px(2))},
        fmt::format("{}{}", tick.value > 1e-6 ? "+" : "", tick.label), style);
  }
}

/// A strip in the spectra's grey, with no grid lines of its own.
void draw_level_scale(const Plot& plot) {
  const Rect& inner = plot.inner();
  const Rect strip{inner.right + px(6), inner.top, inner.right + px(10), inner.bottom};
  const ImU32 loud = colour::faded(colour::kDimText, 0.45F);
  const ImU32 soft = colour::faded(colour::kDimText, 0.05F);
  canvas().AddRectFilledMultiColor(strip.min(), strip.max(), loud, loud, soft, soft);
  for (const Tick& tick : round_ticks(kBackdropLevels, plot.y_label_room() / 4, "dBFS")) {
    const float y = inner.bottom - static_cast<float>(kBackdropLevels.share_of(tick.value)) * inner.height();
    draw_text({strip.right + px(4), std::clamp(y, inner.top + px(6), inner.bottom - px(6))}, tick.label,
              {Type::kSmall, colour::kFaintText});
  }
}

}  // namespace

void EqPlot::draw_backdrop(const Plot& plot, bool bypassed) {
  const std::vector<Tick> frequencies = frequency_ticks(plot.x_axis(), plot.x_label_room());
  const std::vector<Tick> gains = round_ticks(plot.y_axis(), plot.y_label_room() / 1.6, "dB");
  plot.draw_grid(frequencies, gains);
  plot.draw_labels(frequencies, {});
  draw_gain_scale(plot, gains);
  const Rect& inner = plot.inner();
  if (const float y = std::floor(plot.y_of(0)); y > inner.top && y < inner.bottom) {
    fill({inner.left, y, inner.right, y + 1}, colour::faded(colour::kDimText, 0.3F));
  }
  draw_spectra(plot, bypassed);
}

void EqPlot::draw_spectra(const Plot& plot, bool bypassed) {
  const Snapshot& snapshot = sound_.analysis;
  const Rect& inner = plot.inner();
  drawn_backdrop_.clear();
  if (!snapshot.spectrum) return;
  draw_level_scale(plot);
  const auto draw = [&](std::vector<float> levels_db, CurveStyle style) {
    for (float& level : levels_db)
      level = static_cast<float>(plot.y_axis().value_at(kBackdropLevels.share_of(level)));
    plot.draw_curve(levels_db, style, plot.y_axis().low);
    return levels_db;
  };
  const auto fitted = [&](const Spectrum& spectrum) {
    const std::span<const float> levels_db =
        trace_.fit(spectrum, plot.x_axis(), inner.width(), kBackdropSmoothingPerOctave);
    return std::vector(levels_db.begin(), levels_db.end());
  };
  std::vector<float> levels_db = fitted(*snapshot.spectrum);
  drawn_backdrop_ = draw(levels_db, {colour::kDimText, 0, 0.22F});
  if (snapshot.after_eq) {
    levels_db = fitted(*snapshot.after_eq);
  } else if (const auto& report = sound_.eq.report; report && !bypassed) {
    // Nothing plays, so this is what the curve would make of the sound.
    const std::vector<float> gains_db = curve_across(plot, report->curves[0], -report->headroom_db);
    for (size_t i = 0; i < levels_db.size(); ++i) levels_db[i] += gains_db[i];
  }
  draw(levels_db, {colour::faded(colour::kText, 0.26F), 1, 0});

  const float y = inner.top + px(12);
  const Rect after =
      draw_text({inner.right - px(8), y}, "after", {Type::kSmall, colour::kDimText, Align::kRight});
  fill({after.left - px(18), y, after.left - px(6), y + 1}, colour::kDimText);
  const Rect before =
      draw_text({after.left - px(28), y}, "Sound before", {Type::kSmall, colour::kDimText, Align::kRight});
  fill({before.left - px(16), y - px(5), before.left - px(6), y + px(5)},
       colour::faded(colour::kDimText, 0.35F), px(2));
}

void EqPlot::draw_curves(const Plot& plot, bool bypassed, bool is_filled) {
  const auto& report = sound_.eq.report;
  if (!report) return;
  const bool is_thicket = report->tail_frames > kLongestPlainTailSeconds * report->curves[0].rate_hz;
  const double pixels_per_octave = plot.inner().width() / std::log2(plot.x_axis().high / plot.x_axis().low);
  const auto drawn = [&](const GainCurve& curve) {
    const std::vector<float> gains_db = curve_across(plot, curve, -report->common_preamp_db);
    const auto reach = static_cast<size_t>(pixels_per_octave / 8);
    return is_thicket ? smoothed_in_power(smoothed_in_power(gains_db, reach), reach) : gains_db;
  };
  struct Line {
    std::string name;
    std::vector<float> gains_db;
    ImU32 ink;
  };
  std::vector<Line> lines;
  for (size_t c = 0; c < report->curves.size(); ++c) {
    lines.push_back({report->speakers[c].empty() ? std::to_string(c + 1) : report->speakers[c],
                     drawn(report->curves[c]), c == 0 ? colour::kAccent : colour::kCaution});
  }
  // A room's channels differ by chance, which is nothing to read.
  const auto is_like_first = [&, tolerance_db = is_thicket ? 2.0F : 0.01F](const Line& line) {
    return std::ranges::equal(line.gains_db, lines[0].gains_db,
                              [&](float a, float b) { return std::abs(a - b) < tolerance_db; });
  };
  if (std::ranges::all_of(lines, is_like_first)) lines = {{"Middle", lines[0].gains_db, colour::kAccent}};
  if (report->side_curve) {
    Line side{lines.size() == 1 ? "Side" : fmt::format("{}, side", lines[0].name), drawn(*report->side_curve),
              colour::kDimText};
    if (!is_like_first(side)) lines.push_back(std::move(side));
  }
  for (size_t i = lines.size(); i-- > 0;)  // The first lies on top.
    plot.draw_curve(lines[i].gains_db,
                    {bypassed ? colour::kFaintText : lines[i].ink, 2, i == 0 && is_filled ? 0.5F : 0.0F}, 0);
  drawn_curve_ = lines[0].gains_db;
  if (lines.size() == 1) return;
  ImVec2 place{plot.inner().left + px(8), plot.inner().top + px(12)};
  for (const Line& line : lines) {
    const ImU32 ink = bypassed ? colour::kFaintText : line.ink;
    fill({place.x, place.y - px(1), place.x + px(12), place.y + px(1)}, ink);
    place.x = draw_text({place.x + px(18), place.y}, line.name, {Type::kSmall, ink}).right + px(10);
  }
}

}  // namespace twiddle::ui
