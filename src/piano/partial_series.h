#pragma once

#include <map>
#include <optional>
#include <span>

#include "piano/stroke_peaks.h"

namespace twiddle {

/// The partials of one stiff string among the peaks of a stroke.
struct PartialSeries {
  double first_partial_hz = 0;
  std::optional<double> inharmonicity;  ///< None with too few partials, or one that no piano has.
  double share = 0;                     ///< Of the peaks' weight, that it accounts for.
  double power_share = 0;               ///< The same of its square, in which only strong peaks count.
  double fullness = 0;                  ///< The share of its partials that are there.
  double own_share = 0;                 ///< Of its weight, in partials whose number neither 2 nor 3 divides.
  bool is_harmonic =
      false;  ///< Its partials are whole multiples, as a voice's or a hum's are, and no string's.
  std::map<int, StrokePeak> partials{};  ///< By number.

  /// As against a chord, or noise.
  bool is_one_string() const;
};

/// The one in a piano's compass that accounts for most with the fewest gaps.
std::optional<PartialSeries> best_series(std::span<const StrokePeak> peaks);

}  // namespace twiddle
