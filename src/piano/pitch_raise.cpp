#include "piano/pitch_raise.h"

#include <algorithm>
#include <vector>

#include "dsp/median.h"

namespace twiddle {
namespace {

constexpr size_t kLeastKeysForFlatness = 3;
constexpr size_t kRunningKeys = 5;

struct Overpull {
  double share = 0;  ///< Of the running flatness.
  double most_cents = 0;
};

/// Wound strings sink less, and break sooner.
constexpr int kHighestWoundNote = 47;
constexpr Overpull kWoundOverpull{0.2, 10};
constexpr Overpull kPlainOverpull{0.27, 25};

}  // namespace

std::optional<double> flatness_cents(const Piano& piano, const PianoCurve& curve) {
  std::vector<double> flatnesses;
  for (const auto& [note, key] : piano.keys) {
    if (key.cents) flatnesses.push_back(curve.target_cents(note) - *key.cents);
  }
  return flatnesses.size() < kLeastKeysForFlatness ? std::nullopt : std::optional(median_of(flatnesses));
}

double running_flatness_cents(const Piano& piano, const PianoCurve& curve, int note) {
  std::multimap<int, double> by_distance;
  for (const auto& [other, key] : piano.keys) {
    if (const std::optional<double> cents = key.found_cents ? key.found_cents : key.cents)
      by_distance.emplace(std::abs(other - note), curve.target_cents(other) - *cents);
  }
  std::vector<double> nearest;
  for (const auto& [distance, flatness] : by_distance) {
    if (nearest.size() < kRunningKeys) nearest.push_back(flatness);
  }
  return nearest.empty() ? 0 : median_of(nearest);
}

double overpull_cents(const Piano& piano, const PianoCurve& curve, int note) {
  if (!piano.is_being_raised) return 0;
  const Overpull& overpull = note <= kHighestWoundNote ? kWoundOverpull : kPlainOverpull;
  return std::clamp(overpull.share * running_flatness_cents(piano, curve, note), 0.0, overpull.most_cents);
}

}  // namespace twiddle
