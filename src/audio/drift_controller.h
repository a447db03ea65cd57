#pragma once

#include <algorithm>

namespace twiddle {

/// Holds a ring's margin steady between two clocks, by bending the rate at which it is read.
///
/// The margin is the least that the ring held after any read of a period. Unlike the mean, that is the true
/// distance from a dropout, however unevenly the two sides come. Wait-free.
class DriftController {
public:
  static constexpr double kPeriodSeconds = 0.5;

  /// 1.7 cents: more than any two cards differ, and less than an ear notices.
  static constexpr double kLargestBend = 1e-3;

  /// Takes a period's margin over the wanted one, and returns how much faster to read during the next.
  double bend_for(double excess_seconds) noexcept {
    constexpr double kProportional = 0.06;  // Per second: settles in about half a minute.
    constexpr double kIntegral = kProportional * kProportional / 4;  // Critically damped.
    // A late burst shows as one short margin. Clamping the error keeps that from winding up the drift.
    const double error = std::clamp(excess_seconds, -0.004, 0.004);
    drift_ = std::clamp(drift_ + kIntegral * error * kPeriodSeconds, -kLargestBend / 2, kLargestBend / 2);
    return std::clamp(drift_ + kProportional * excess_seconds, -kLargestBend, kLargestBend);
  }

private:
  double drift_ = 0;
};

}  // namespace twiddle
