#pragma once

namespace twiddle {

/// A stiff string's partial n lies at n·f0·√(1 + B·n²), so y = (f/n)² is a straight line over x = n², whose
/// slope over its intercept is B. This fits that line by weighted least squares.
class PartialLine {
public:
  /// The weight must be positive.
  void add(int number, double frequency_hz, double weight) {
    const double x = number * number;
    const double y = frequency_hz * frequency_hz / x;
    ++count_;
    weights_ += weight;
    const double x_step = x - mean_x_;
    mean_x_ += x_step * weight / weights_;
    mean_y_ += (y - mean_y_) * weight / weights_;
    x_spread_ += weight * x_step * (x - mean_x_);
    covariance_ += weight * x_step * (y - mean_y_);
  }

  int count() const { return count_; }
  double mean_x() const { return mean_x_; }
  double mean_y() const { return mean_y_; }

  /// Beside a far heavier partial, the others can round away and leave no spread.
  bool has_slope() const { return count_ >= 2 && x_spread_ > 0; }
  double slope() const { return covariance_ / x_spread_; }

  /// f0², of the best line with that slope.
  double intercept_with(double slope) const { return mean_y_ - slope * mean_x_; }

private:
  int count_ = 0;
  double weights_ = 0;
  double mean_x_ = 0;
  double mean_y_ = 0;
  double x_spread_ = 0;
  double covariance_ = 0;
};

}  // namespace twiddle
