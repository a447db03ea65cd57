#pragma once

#include <algorithm>
#include <cmath>

namespace twiddle {

/// Fits partials to a stiff string, whose partial n lies at n·f0·√(1 + B·n²). That makes (f/n)² a straight
/// line over n², so this is a weighted line fit, with B kept to what strings of that pitch have.
class StringFit {
public:
  explicit StringFit(double guess_hz)
      : intercept_(guess_hz * guess_hz),
        most_stiffness_(most_stiffness(guess_hz)),
        most_room_hz_(kMostRoomShare * guess_hz) {}

  void add(int number, double frequency_hz, double weight) {
    if (!(weight > 0)) return;
    const double x = number * number;
    const double y = frequency_hz * frequency_hz / x;
    ++count_;
    weights_ += weight;
    const double x_step = x - mean_x_;
    mean_x_ += x_step * weight / weights_;
    mean_y_ += (y - mean_y_) * weight / weights_;
    x_spread_ += weight * x_step * (x - mean_x_);
    covariance_ += weight * x_step * (y - mean_y_);
    // Beside a far heavier partial, the others can round away and leave no spread.
    slope_ = count_ < 2 || x_spread_ <= 0
                 ? 0
                 : std::clamp(covariance_ / x_spread_, 0.0,
                              most_stiffness_ * mean_y_ / (1 + most_stiffness_ * mean_x_));
    intercept_ = mean_y_ - slope_ * mean_x_;
  }

  int count() const { return count_; }
  double stiffness() const { return slope_ / intercept_; }
  double partial_hz(int number) const { return number * std::sqrt(intercept_ + slope_ * number * number); }

  /// How much higher a partial may lie while too few are known to tell the stiffness.
  double room_above_hz(int number) const {
    if (count_ >= 2) return 0;
    return std::min(
        partial_hz(number) * most_stiffness_ * std::max(number * number - std::max(mean_x_, 1.0), 0.0) / 2,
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
  int count_ = 0;
  double weights_ = 0;
  double mean_x_ = 0;
  double mean_y_ = 0;
  double x_spread_ = 0;
  double covariance_ = 0;
};

}  // namespace twiddle
