#pragma once

#include <vector>

#include "measure/fit.h"

namespace twiddle {

/// The rate for which filters are fitted and their curve is given.
constexpr double kFitRateHz = 48000;

struct FilterLimits {
  double low_hz = 0;
  double high_hz = 0;
  double most_boost_db = 0;  ///< Of one filter.
  double most_cut_db = 0;
  GainPoints cut_qs;  ///< The highest Q, by frequency.
  double boost_q = 0;
  double shelf_q = 0;

  double least_q(FilterType type) const;
  double most_q(FilterType type, double frequency_hz, double gain_db) const;
};

/// What the filters' summed curve should be. All that a kind of fit means is settled here.
struct FitGoal {
  struct Point {
    double frequency_hz = 0;
    double wanted_db = 0;
    double weight = 0;  ///< Of its squared error. Those within the range add up to about 1.
    double ceiling_db = 0;
    bool floats = false;  ///< All such points may miss by one common offset almost for free.
  };

  std::vector<Point> points;
  FilterLimits limits;
  double gain_cost = 0;  ///< Of each filter's squared gain, against the squared error.
  double most_boost_db = 0;
  double target_offset_db = 0;  ///< Moves the target to the measurement.
  double low_hz = 0;            ///< The range, less a speaker's roll-off.
  double high_hz = 0;
};

/// `measured` is on the grid, and covers the range.
FitGoal goal_of_fit(const GainPoints& measured, const GainPoints& target, const FitSettings& settings,
                    double low_hz, double high_hz);

}  // namespace twiddle
