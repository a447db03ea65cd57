#pragma once

#include <deque>
#include <optional>
#include <span>

#include "tuner/nomination.h"
#include "tuner/partial_meter.h"

namespace twiddle {

/// Follows the chosen note until it dies. It is measured over as long as its pitch has held still, so a
/// string reads exactly, and a slide or a vibrato without lag.
class NoteFollower {
public:
  explicit NoteFollower(double rate_hz) : meter_(rate_hz) {}

  const std::optional<HeldNote>& held() const { return held_; }
  void hold(const std::optional<HeldNote>& note);

  /// Once a hop. `looks` are of `sound`, shortest first.
  std::optional<PitchMeasurement> step(std::span<const float> sound, std::span<const Look> looks);

private:
  void note_movement(HeldNote& note, double glimpse_hz, double window_seconds);

  PartialMeter meter_;
  std::optional<HeldNote> held_;
  std::deque<double> glimpsed_hz_;  ///< Newest first.
  double loudest_amplitude_ = 0;
  int missing_hops_ = 0;
};

}  // namespace twiddle
