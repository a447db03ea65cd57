#include "ui/equalize/handle_layout.h"

#include "eq/sections.h"

namespace twiddle::ui {
namespace {

/// More would find no room anyway.
constexpr size_t kMostArrangedHandles = 128;
constexpr int kMostStepsAside = 12;

ImVec2 place_on_curve(const Plot& plot, const Band& band, double rate_hz) {
  double gain_db = has_gain(band.type) ? band.gain_db * handle_share_of_gain(band.type) : 0;
  if (is_cut(band.type)) {
    for (const Section& section : sections_of(band, rate_hz))
      gain_db += section.gain_db_at(band.frequency_hz, rate_hz);
  }
  const Rect& inner = plot.inner();
  return {std::clamp(plot.x_of(band.frequency_hz), inner.left, inner.right),
          std::clamp(plot.y_of(gain_db), inner.top, inner.bottom)};
}

float distance_between(ImVec2 one, ImVec2 other) {
  return std::hypot(one.x - other.x, one.y - other.y);
}

/// Straight above or below, so that it still tells its frequency.
ImVec2 free_place(ImVec2 wanted, std::span<const HandleLayout::Handle> taken, float spacing,
                  const Plot& plot) {
  const float outward = wanted.y <= plot.y_of(0) ? -spacing / 2 : spacing / 2;
  for (int step = 0; step <= kMostStepsAside; ++step) {
    for (const float way : {outward, -outward}) {
      const ImVec2 place{wanted.x, wanted.y + way * step};
      if (place.y >= plot.inner().top && place.y <= plot.inner().bottom &&
          std::ranges::none_of(taken, [&](const HandleLayout::Handle& other) {
            return distance_between(other.centre, place) < spacing - 1;
          }))
        return place;
    }
  }
  return wanted;
}

}  // namespace

void HandleLayout::arrange(const Plot& plot, std::span<const Band> bands, std::span<const size_t> shown,
                           double rate_hz, bool holds_still) {
  std::vector<Handle> arranged;
  arranged.reserve(shown.size());
  for (const size_t band : shown) {
    const ImVec2 place = place_on_curve(plot, bands[band], rate_hz);
    ImVec2 centre = place;
    if (!holds_still && shown.size() <= kMostArrangedHandles) {
      centre = free_place(place, arranged, 2 * radius() + px(3), plot);
    } else if (const Handle* before = of_band(band)) {
      centre.y += before->centre.y - before->on_curve.y;
    }
    arranged.push_back({band, place, centre});
  }
  handles_ = std::move(arranged);
}

const HandleLayout::Handle* HandleLayout::of_band(size_t band) const {
  const auto found = std::ranges::find(handles_, band, &Handle::band);
  return found != handles_.end() ? &*found : nullptr;
}

std::optional<size_t> HandleLayout::band_near(ImVec2 point) const {
  const auto distance = [&](const Handle& handle) { return distance_between(handle.centre, point); };
  const auto nearest = std::ranges::min_element(handles_, {}, distance);
  if (nearest == handles_.end() || distance(*nearest) > radius() + px(5)) return std::nullopt;
  return nearest->band;
}

}  // namespace twiddle::ui
