#pragma once

#include <map>
#include <optional>

#include "piano/piano.h"

namespace twiddle {

/// Tells the key that is being tuned from its neighbours, on a piano whose keys may lie far from their
/// targets.
class KeyJudge {
public:
  /// `expected_cents` is how far from their targets the untuned keys lie.
  void set(const PianoCurve& curve, double expected_cents, bool is_locked);

  /// The aimed key or a neighbour. None for any other.
  std::optional<int> key_of(double first_partial_hz, int aimed_note) const;

  /// A string that is struck again is where it was left, however far it was turned.
  void remember(int note, double first_partial_hz);
  void forget(int note) { left_at_hz_.erase(note); }

  /// Whether a neighbour was last heard at that pitch, and the aimed key not yet.
  bool is_left_from_neighbour(double first_partial_hz, int aimed_note) const;

private:
  double distance_cents(double first_partial_hz, int note, bool is_aimed) const;

  PianoCurve curve_;
  double expected_cents_ = 0;
  bool is_locked_ = false;
  std::map<int, double> left_at_hz_;
};

}  // namespace twiddle
