#include "plot/label_places.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace twiddle {
namespace {

/// Under its point, a label hides the curve; so a step down counts as this many in other directions.
constexpr float kCostOfStepDown = 4;

std::optional<LabelBox> nearest_free_box(const LabelWish& wish, const LabelBox& bounds, float gap,
                                         std::span<const LabelBox> taken) {
  if (wish.width > bounds.right - bounds.left || wish.height > bounds.bottom - bounds.top)
    return std::nullopt;
  // The best place is the wished one, or touches something that is in the way.
  const float wished_left = wish.x - wish.width / 2;
  const float wished_top = wish.y - gap - wish.height - 1;
  std::vector<float> lefts{wished_left};
  std::vector<float> tops{wished_top};
  for (const LabelBox& box : taken) {
    lefts.insert(lefts.end(), {box.left - wish.width - 2, box.right + 2});
    tops.insert(tops.end(), {box.top - wish.height - 2, box.bottom + 2});
  }
  std::optional<LabelBox> best;
  float least_cost = std::numeric_limits<float>::max();
  for (const float any_top : tops) {
    const float top = std::max(std::min(std::floor(any_top), bounds.bottom - wish.height), bounds.top);
    for (const float any_left : lefts) {
      const float left = std::max(std::min(std::floor(any_left), bounds.right - wish.width), bounds.left);
      const LabelBox box{left, top, left + wish.width, top + wish.height};
      const float cost = std::abs(left - wished_left) +
                         std::abs(top - wished_top) * (top > wished_top ? kCostOfStepDown : 1);
      if (cost >= least_cost ||
          std::ranges::any_of(taken, [&](const LabelBox& other) { return other.overlaps(box); }))
        continue;
      least_cost = cost;
      best = box;
    }
  }
  return best;
}

}  // namespace

std::vector<std::optional<LabelBox>> place_labels(std::span<const LabelWish> wishes, const LabelBox& bounds,
                                                  float gap, std::vector<LabelBox> taken) {
  for (const LabelWish& wish : wishes)
    taken.push_back({wish.x - gap, wish.y - gap, wish.x + gap, wish.y + gap});
  std::vector<std::optional<LabelBox>> places;
  for (const LabelWish& wish : wishes) {
    const std::optional<LabelBox> place = nearest_free_box(wish, bounds, gap, taken);
    if (place) taken.push_back(*place);
    places.push_back(place);
  }
  return places;
}

}  // namespace twiddle
