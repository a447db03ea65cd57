#include "piano/key_judge.h"

#include "dsp/units.h"

namespace twiddle {
namespace {

constexpr double kLockedReachCents = 125;

/// Past either end of the keyboard there is no key that could be nearer.
constexpr double kUnlockedReachCents = 60;

/// A flat string is pulled past its target by about this much of its flatness.
constexpr double kUsualOverpullShare = 0.25;

/// A string taken for the key above reads a semitone flat, and would be pulled until it breaks. So in doubt
/// the key stays.
constexpr double kLeastStepUpCents = 25;

constexpr double kSameStringCents = 4;

}  // namespace

void KeyJudge::set(const PianoCurve& curve, double expected_cents, bool is_locked) {
  curve_ = curve;
  expected_cents_ = expected_cents;
  is_locked_ = is_locked;
}

void KeyJudge::remember(int note, double first_partial_hz) {
  // Under a lock it may have been the neighbour's string.
  if (is_locked_)
    forget(note);
  else
    left_at_hz_[note] = first_partial_hz;
}

bool KeyJudge::is_left_from_neighbour(double first_partial_hz, int aimed_note) const {
  const auto was_left_there = [&](int note) {
    const auto left = left_at_hz_.find(note);
    return left != left_at_hz_.end() &&
           std::abs(cents_between(left->second, first_partial_hz)) < kSameStringCents;
  };
  return !left_at_hz_.contains(aimed_note) &&
         (was_left_there(aimed_note - 1) || was_left_there(aimed_note + 1));
}

double KeyJudge::distance_cents(double first_partial_hz, int note, bool is_aimed) const {
  const double cents = cents_between(curve_.target_hz(note), first_partial_hz);
  // The aimed key may be anywhere on its way.
  const double end_cents = is_aimed ? std::max(0.0, -kUsualOverpullShare * expected_cents_) : expected_cents_;
  const double distance = std::abs(
      cents - std::clamp(cents, std::min(expected_cents_, end_cents), std::max(expected_cents_, end_cents)));
  const auto left = left_at_hz_.find(note);
  if (left == left_at_hz_.end()) return distance;
  return std::min(distance, std::abs(cents_between(left->second, first_partial_hz)));
}

std::optional<int> KeyJudge::key_of(double first_partial_hz, int aimed_note) const {
  double least_cents = distance_cents(first_partial_hz, aimed_note, true);
  if (is_locked_) {
    const double cents = cents_between(curve_.target_hz(aimed_note), first_partial_hz);
    if (std::abs(cents) > kLockedReachCents && least_cents > kUnlockedReachCents) return std::nullopt;
    return aimed_note;
  }
  const bool may_step_up = least_cents > kLeastStepUpCents;
  int nearest = aimed_note;
  for (const int note : {aimed_note + 1, aimed_note - 1, aimed_note + 2, aimed_note - 2}) {
    if (note < kLowestNote || note > kHighestNote || (note > aimed_note && !may_step_up)) continue;
    const double cents = distance_cents(first_partial_hz, note, false);
    if (cents >= least_cents) continue;
    least_cents = cents;
    nearest = note;
  }
  if (least_cents > kUnlockedReachCents || std::abs(nearest - aimed_note) > 1) return std::nullopt;
  return nearest;
}

}  // namespace twiddle
