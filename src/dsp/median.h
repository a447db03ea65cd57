#pragma once

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace twiddle {

/// Of at least one value. An even count gives the mean of the middle two.
inline double median_of(std::vector<double> values) {
  const auto middle = values.begin() + static_cast<std::ptrdiff_t>(values.size() / 2);
  std::nth_element(values.begin(), middle, values.end());
  return values.size() % 2 == 1 ? *middle : (*std::max_element(values.begin(), middle) + *middle) / 2;
}

/// The value that such a share of them lie under, or 0 if there are none.
template <class Value>
Value quantile_of(std::vector<Value> values, double share) {
  if (values.empty()) return 0;
  const auto place = values.begin() + std::lround(share * static_cast<double>(values.size() - 1));
  std::nth_element(values.begin(), place, values.end());
  return *place;
}

/// Always one of the values, or 0 if there are none: an even count gives the higher of the middle two.
template <class Value = double>
Value upper_median_of(std::vector<Value> values) {
  return quantile_of(std::move(values), 0.5);
}

}  // namespace twiddle
