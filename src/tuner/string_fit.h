#pragma once

#include <algorithm>
#include <cmath>

#include "tuner/partial_line.h"

namespace twiddle {

/// Fits partials to a stiff string as they are found, with B kept to what strings of that pitch have.
class StringFit {
public:
  explicit StringFit(double guess_hz)
      : intercept_(guess_hz * guess_hz),
        most_stiffness_(most_stiffness(guess_hz)),
        most_room_hz_(kMostRoomShare * guess_hz) {}

  void add(int number, double frequency_hz, double weight) {
    if (!(weight > 0)) return;
    line_.add(number, frequency_hz, weight);
    const double most_slope = most_stiffness_ * line_.mean_y() / (1 + most_stiffness_ * line_.mean_x());
    slope_ = line_.has_slope() ? std::clamp(line_.slope(), 0.0, most_slope) : 0;
    intercept_ = line_.intercept_with(slope_);
  }

  int count() const { return line_.count(); }
  double stiffness() const { return slope_ / intercept_; }
  double partial_hz(int number) const { return number * std::sqrt(intercept_ + slope_ * number * number); }

  /// How much higher a partial may lie while too few are known to tell the stiffness.
  double room_above_hz(int number) const {
    if (count() >= 2) return 0;
    return std::min(partial_hz(number) * most_stiffness_ *
                        std::max(number * number - std::max(line_.mean_x(), 1.0), 0.0) / 2,
                    most_room_hz_);
  }

private:
  /// Of the way to the next partial.
  static constexpr double kMostRoomShare = 0.3;

  /// A small piano's: B is about constant in the bass, and rises with the pitch to the power 1.5.
  static double most_stiffness(double frequency_hz) {
    constexpr double kInTheBass = 1.2e-3;
    constexpr double kAtTheTop = 0.035;
    constexpr double kTopHz = 4000;
    const double height = frequency_hz / kTopHz;
    return kInTheBass + kAtTheTop * height * std::sqrt(height);
  }

  double intercept_;
  double most_stiffness_;
  double most_room_hz_;
  double slope_ = 0;
  PartialLine line_;
};

}  // namespace twiddle
