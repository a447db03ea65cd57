#include "ui/measure/time_plots.h"

#include <fmt/core.h>

#include "model/preferences.h"
#include "ui/widgets.h"

namespace twiddle::ui {
namespace {

constexpr double kWaterfallDepthDb = 45;
constexpr float kWaterfallRecession = 0.42F;  ///< The share of its height that time takes.

std::string decay_cell(std::optional<double> value, int decimals) {
  return value ? number_label(*value, decimals) : "—";
}

}  // namespace

void ImpulsePlot::draw(const Rect& area, const Take& take) {
  const std::vector<float>& samples = take.impulse_response;
  const auto peak = std::ranges::max_element(samples, {}, [](float sample) { return std::abs(sample); });
  const auto peak_index = static_cast<double>(peak - samples.begin());
  const double per_ms = take.rate_hz / 1000;
  Plot plot(area, milliseconds_, percent_);
  plot.sense("impulse");
  plot.navigate({ImpulsePlot().milliseconds_, {-100, std::max(samples.size() / per_ms, 100.0)}, 0.5},
                {ImpulsePlot().percent_, {-110, 110}, 0.5});
  const std::vector<Tick> across = round_ticks(milliseconds_, plot.x_label_room() / 1.5, "ms");
  const std::vector<Tick> upward = round_ticks(percent_, plot.y_label_room() / 1.6, "%");
  plot.draw_grid(across, upward);
  plot.draw_labels(across, upward);

  const Rect& inner = plot.inner();
  const auto percent_at = [&](double index) {
    return index < 0 || index >= samples.size()
               ? 0.0
               : 100.0 * samples[static_cast<size_t>(index)] / std::max(std::abs(*peak), 1e-30F);
  };
  const double first = std::floor(peak_index + milliseconds_.low * per_ms);
  const double count = (milliseconds_.high - milliseconds_.low) * per_ms + 2;
  const auto stride = static_cast<size_t>(std::ceil(count / inner.width()));
  {
    const ClipTo clip(inner);
    std::optional<ImVec2> before;
    for (size_t n = 0; n < count; n += stride) {
      double lowest = percent_at(first + n);
      double highest = lowest;
      for (size_t i = 1; i < stride; ++i) {
        lowest = std::min(lowest, percent_at(first + n + i));
        highest = std::max(highest, percent_at(first + n + i));
      }
      const float x = plot.x_of((first + n - peak_index) / per_ms);
      if (before) canvas().AddLine(*before, {x, plot.y_of(percent_at(first + n))}, colour::kAccent, px(1));
      if (stride > 1)
        canvas().AddLine({x, plot.y_of(lowest)}, {x, plot.y_of(highest)}, colour::kAccent, px(1));
      before = {x, plot.y_of(percent_at(first + n + stride - 1))};
    }
  }
  if (!plot.is_hovered() || plot.is_held()) return;
  constexpr double kMetresPerMillisecond = 0.343;
  const double time_ms = plot.value_at_x(ImGui::GetMousePos().x);
  plot.draw_readout(fmt::format("{} ms  ·  a path longer by {} m", number_label(time_ms, 2),
                                number_label(time_ms * kMetresPerMillisecond, 2)));
}

void DecayPlot::draw(const Rect& area, const std::shared_ptr<const Take>& take) {
  if (std::exchange(take_, take) != take) {
    bands_ = decay_by_octave(take->impulse_response, take->rate_hz);
    waterfall_ = waterfall_of(take->impulse_response, take->rate_hz);
  }
  Rect rest = area;
  draw_times(rest.cut_bottom(px(area.height() > px(360) ? 128 : 104)));
  draw_waterfall(rest);
}

void DecayPlot::draw_waterfall(const Rect& area) const {
  const std::vector<double>& hz = waterfall_.frequencies_hz;
  const size_t count = waterfall_.slices_db.size();
  if (hz.size() < 2 || count < 2) return;
  Rect front = area;
  front.cut_top(std::round(kWaterfallRecession * area.height()));
  const float shift = std::round(area.width() / 8);
  front.cut_right(shift + px(24));
  Axis frequencies = kAudibleAxis;
  Axis levels{-kWaterfallDepthDb, 0};
  const Plot plot(front, frequencies, levels);
  const Rect& inner = plot.inner();
  const auto offset_of = [&](size_t slice) {
    const float depth = 1 - static_cast<float>(slice) / (count - 1);
    return ImVec2{depth * shift, depth * (area.top + px(8) - front.top)};
  };
  const Palette palette = make_palette(ColourMap::kLagoon);
  for (size_t slice = 0; slice < count; ++slice) {
    const ImVec2 offset = offset_of(slice);
    const float floor_y = inner.bottom + offset.y;
    std::vector<ImVec2> ridge(hz.size());
    std::vector<ImU32> inks(hz.size());
    for (size_t i = 0; i < hz.size(); ++i) {
      const double share = std::clamp(levels.share_of(waterfall_.slices_db[slice][i]), 0.0, 1.0);
      ridge[i] = {std::clamp(plot.x_of(hz[i]), inner.left, inner.right) + offset.x,
                  floor_y - static_cast<float>(share) * inner.height()};
      const Rgb ink = palette[static_cast<size_t>(20 + 190 * share)];
      inks[i] = IM_COL32(ink.red, ink.green, ink.blue, 255);
    }
    fill_to_line(ridge, inks, floor_y, colour::kGround);
    canvas().AddPolyline(ridge.data(), static_cast<int>(ridge.size()), colour::faded(colour::kText, 0.3F), 0,
                         px(1));
  }
  plot.draw_labels(frequency_ticks(frequencies, plot.x_label_room()),
                   round_ticks(levels, plot.y_label_room() / 1.6, "dB"));
  for (const size_t slice : {size_t{0}, count / 2, count - 1}) {
    const ImVec2 offset = offset_of(slice);
    draw_text({inner.right + offset.x + px(12), inner.bottom + offset.y - px(4)},
              fmt::format("{:.0f} ms", 1000 * slice * waterfall_.step_seconds),
              {Type::kSmall, colour::kDimText});
  }
}

void DecayPlot::draw_times(const Rect& area) const {
  struct Line {
    const char* name;
    std::optional<double> BandDecay::*value;
    int decimals;
    const char* tip;
  };
  constexpr std::array<Line, 4> kLines{{
      {"EDT, s", &BandDecay::edt_seconds, 2,
       "The time to fall by 60 dB, from the first 10: how long it seems to ring"},
      {"T20, s", &BandDecay::t20_seconds, 2,
       "The time to fall by 60 dB, from 20 of them. A dash: too near the noise."},
      {"T30, s", &BandDecay::t30_seconds, 2, "The same from 30 dB. A living room has 0.3 to 0.6 s."},
      {"C50, dB", &BandDecay::c50_db, 1, "The first 50 ms against the rest. Over 0 dB, speech is clear."},
  }};
  Rect rest = area.inset(0, px(6));
  rest.cut_left(px(16));
  const float height = std::floor(rest.height() / (kLines.size() + 1));
  const float pitch = (rest.width() - px(56)) / std::max<size_t>(bands_.size(), 1);
  const auto draw_row = [&](std::string_view name, const auto& cell, ImU32 ink) {
    Rect row = rest.cut_top(height);
    draw_text_in(row.cut_left(px(56)), name, {Type::kSmall, colour::kDimText});
    for (const BandDecay& band : bands_)
      draw_text_in(row.cut_left(pitch), cell(band), {Type::kSmall, ink, Align::kRight});
  };
  draw_row(
      "Octave",
      [](const BandDecay& band) {
        return band.frequency_hz < 900 ? fmt::format("{:.0f} Hz", band.frequency_hz)
                                       : fmt::format("{:.0f} kHz", band.frequency_hz / 1000);
      },
      colour::kDimText);
  fill(Rect(rest).cut_top(1), colour::kLine);
  for (const Line& line : kLines) {
    touch_area(Rect(rest).cut_top(height), line.name);
    tooltip(line.tip);
    draw_row(
        line.name, [&](const BandDecay& band) { return decay_cell(band.*line.value, line.decimals); },
        colour::kText);
  }
}

}  // namespace twiddle::ui
