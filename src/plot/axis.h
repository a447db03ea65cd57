#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace twiddle {

/// The range that one side of a plot shows.
struct Axis {
  double low = 0;
  double high = 1;
  bool logarithmic = false;

  /// 0 at the low end, 1 at the high end.
  double share_of(double value) const;
  double value_at(double share) const;

  /// The stretch between two shares of this one, moved and shrunk to fit within `limits`.
  Axis part(double low_share, double high_share, const Axis& limits) const;

  /// The borders of `count` equal slices.
  std::vector<double> edges(size_t count) const;
  bool operator==(const Axis&) const = default;
};

struct Tick {
  double value = 0;
  std::string label;  ///< Empty for a minor tick.
};

/// Round values, about `most_labels` at most. The highest label carries the unit.
std::vector<Tick> round_ticks(const Axis& axis, double most_labels, std::string_view unit);

/// 20, 50, 100 … 10k, thinned or refined to fit.
std::vector<Tick> frequency_ticks(const Axis& axis, double most_labels);

/// Seconds, or minutes and seconds on a long axis.
std::vector<Tick> time_ticks(const Axis& axis, double most_labels);

/// With a true minus sign, and none before a zero.
std::string number_label(double value, int decimals, bool with_plus = false);

/// "82.4 Hz", "1.25 kHz"
std::string frequency_label(double hz);

/// "1:07", "1:02:45"
std::string clock_label(double seconds);

/// "1:07.25"
std::string fine_clock_label(double seconds, int decimals);

}  // namespace twiddle
