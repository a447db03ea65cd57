#include "ui/equalize/band_seeds.h"

#include "analysis/tones.h"
#include "ui/equalize/band_look.h"

namespace twiddle::ui {
namespace {

constexpr size_t kMostSeedPeaks = 5;

/// The marks stand still for this long, and for as long as the pointer is closing in on one.
constexpr double kSeedRestSeconds = 0.6;
constexpr float kClosingInPixels = 48;

/// A peak stands this far over the trace on both sides, as a share of the plot's height, within that reach.
constexpr double kLeastPeakShare = 0.04;
constexpr double kPeakReachOctaves = 0.4;

/// Its width is taken this far down.
constexpr double kPeakWidthShare = 0.025;

float pointer_distance(ImVec2 place) {
  return std::hypot(place.x - ImGui::GetMousePos().x, place.y - ImGui::GetMousePos().y);
}

float height_at(const Plot& plot, std::span<const float> trace, float x) {
  return plot.y_of(trace[static_cast<size_t>(std::clamp<float>(x - plot.inner().left, 0, trace.size() - 1))]);
}

}  // namespace

void BandSeeds::find_peaks(const Plot& plot, std::span<const float> backdrop, const Spectrum& spectrum) {
  const Axis& gains = plot.y_axis();
  const double span_db = gains.high - gains.low;
  const auto reach = static_cast<size_t>(kPeakReachOctaves * backdrop.size() /
                                         std::log2(plot.x_axis().high / plot.x_axis().low));
  const auto hz_at = [&](size_t pixel) { return plot.x_axis().value_at((pixel + 0.5) / backdrop.size()); };
  peaks_.clear();
  for (size_t top = 1; top + 1 < backdrop.size(); ++top) {
    const float level = backdrop[top];
    if (level <= backdrop[top - 1] || level < backdrop[top + 1] || gains.share_of(level) < 0.2) continue;
    const std::span<const float> below = backdrop.first(top).last(std::min(top, reach + 1));
    const std::span<const float> above = backdrop.subspan(top, std::min(backdrop.size() - top, reach + 1));
    const auto [least_below, most_below] = std::ranges::minmax(below);
    const auto [least_above, most_above] = std::ranges::minmax(above);
    if (level < std::max(most_below, most_above) ||
        level - std::max(least_below, least_above) < kLeastPeakShare * span_db)
      continue;
    size_t first = top;
    size_t last = top;
    while (first > 0 && backdrop[first] > level - kPeakWidthShare * span_db) --first;
    while (last + 1 < backdrop.size() && backdrop[last] > level - kPeakWidthShare * span_db) ++last;
    const std::vector<Tone> tones =
        strongest_tones(spectrum, {.low_hz = hz_at(first), .high_hz = hz_at(last)});
    const double hz = tones.empty() ? hz_at(top) : tones[0].frequency_hz;
    peaks_.push_back({{plot.x_of(hz), plot.y_of(level)},
                      rounded_to_digits(hz, 4),
                      0,
                      rounded_to_digits(std::clamp(hz / (hz_at(last) - hz_at(first)), 1.0, 12.0), 2)});
  }
  std::ranges::sort(peaks_, {}, [](const BandSeed& peak) { return peak.place.y; });
  peaks_.resize(std::min(peaks_.size(), kMostSeedPeaks));
}

void BandSeeds::withdraw() {
  at_pointer_.reset();
  peaks_.clear();
  found_at_seconds_ = 0;
}

void BandSeeds::update(const Plot& plot, std::span<const float> curve_db, std::span<const float> backdrop,
                       const Spectrum* spectrum) {
  const auto distance = [](const BandSeed& seed) { return pointer_distance(seed.place); };
  const bool is_closing_in = std::ranges::any_of(
      peaks_, [&](const BandSeed& peak) { return distance(peak) < px(kClosingInPixels); });
  if (ImGui::GetIO().MouseWheel != 0 || spectrum == nullptr || backdrop.empty()) {
    peaks_.clear();
  } else if (!is_closing_in && ImGui::GetTime() - found_at_seconds_ > kSeedRestSeconds) {
    found_at_seconds_ = ImGui::GetTime();
    find_peaks(plot, backdrop, *spectrum);
  }
  for (BandSeed& peak : peaks_) {
    peak.trace_y = std::clamp(height_at(plot, backdrop, peak.place.x), plot.inner().top, plot.inner().bottom);
    if (distance(peak) >= px(kClosingInPixels)) peak.place.y = peak.trace_y;
  }
  at_pointer_.reset();
  if (const auto nearest = std::ranges::min_element(peaks_, {}, distance);
      nearest != peaks_.end() && distance(*nearest) < px(16)) {
    at_pointer_ = *nearest;
  } else if (!curve_db.empty()) {
    const float x = ImGui::GetMousePos().x;
    const ImVec2 place{x, height_at(plot, curve_db, x)};
    if (pointer_distance(place) < px(8)) at_pointer_ = {place, rounded_to_digits(plot.value_at_x(x), 3)};
  }
}

void BandSeeds::draw(const Plot& plot) const {
  if (pointer_is_resting() && !at_pointer_) return;
  for (const BandSeed& peak : peaks_) {
    canvas().AddLine(peak.place, {peak.place.x, peak.trace_y}, colour::faded(colour::kDimText, 0.35F), px(1));
    canvas().AddCircle(peak.place, px(4), colour::kDimText, 16, px(1));
  }
  if (!at_pointer_) return;
  const ImVec2 place = at_pointer_->place;
  canvas().AddCircleFilled(place, px(7), colour::kPanel, 24);
  canvas().AddCircle(place, px(7), colour::kText, 24, px(1));
  fill({place.x - px(3), place.y - 0.5F * px(1), place.x + px(3), place.y + 0.5F * px(1)}, colour::kText);
  fill({place.x - 0.5F * px(1), place.y - px(3), place.x + 0.5F * px(1), place.y + px(3)}, colour::kText);
  plot.draw_readout(frequency_label(at_pointer_->frequency_hz) +
                    (at_pointer_->peak_q ? "  ·  Pull this peak down" : "  ·  Pull a band out of the curve"));
}

}  // namespace twiddle::ui
