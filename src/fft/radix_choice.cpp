#include "fft/radix_choice.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

namespace twiddle {
namespace {

/// Rows this far apart, or a multiple of it, compete for one set of the first-level cache.
constexpr size_t kCacheSetPeriod = 4096 / sizeof(Complex);
constexpr size_t kCacheWays = 8;

/// Vectors needed per element when `count` elements fill `lanes` at a time.
double vectors_per_element(size_t count, size_t lanes) {
  return std::ceil(static_cast<double>(count) / lanes) / count;
}

/// The relative cost, per element, of a pass that extends transforms of length `span`.
double pass_cost(size_t size, size_t span, PassChoice pass, const PassKernels& kernels) {
  const RadixKernels& set = pass.wide ? kernels.wide : kernels.narrow;
  const bool is_leaf = span == 1;
  const size_t columns = is_leaf ? size / pass.radix : span;
  const bool exists = is_leaf ? set.leaf[pass.radix] != nullptr : set.join[pass.radix] != nullptr;
  if (!exists || columns < set.lanes) return std::numeric_limits<double>::infinity();

  double cost = 1 + std::max(std::log2(pass.radix), 2.0);
  if (pass.radix + 4 > kernels.register_count) cost += 1.5;     // It spills.
  if (is_leaf && pass.radix < kComplexPerCacheLine) cost += 2;  // It writes parts of cache lines.
  if (span * pass.radix > kCachedLength) cost += 1.5;
  if (is_leaf) cost += 3 * set.lanes * vectors_per_element(pass.radix, set.lanes);  // Transposing.
  // A leaf that takes whole cache lines never comes back to them; other passes find them evicted.
  const bool revisits_lines = !is_leaf || set.lanes < kComplexPerCacheLine;
  if (revisits_lines && pass.radix > kCacheWays && columns % kCacheSetPeriod == 0) cost += 6;
  if (!is_leaf && pass.radix == kCacheWays && columns == kCacheSetPeriod) cost += 2;  // It fills a set.
  if (!is_leaf && span % set.lanes != 0) cost += 2;  // Vectors straddle cache lines.
  return cost * vectors_per_element(columns, set.lanes);
}

}  // namespace

bool is_smooth(size_t size) {
  for (const size_t prime : {2, 3, 5, 7}) {
    while (size > 1 && size % prime == 0) size /= prime;
  }
  return size == 1;
}

std::vector<PassChoice> choose_passes(size_t size, const PassKernels& kernels) {
  if (size == 1) return {PassChoice{}};
  struct Route {
    double cost = std::numeric_limits<double>::infinity();
    std::vector<PassChoice> passes;
  };
  // A shortest path through the divisors. The map visits them in rising order as they are added.
  std::map<size_t, Route> cheapest{{1, Route{.cost = 0, .passes = {}}}};
  for (const auto& [span, route] : cheapest) {
    for (size_t radix = 2; radix <= kMaxRadix; ++radix) {
      if (size / span % radix != 0) continue;
      for (const bool wide : {true, false}) {
        const double cost = route.cost + pass_cost(size, span, {radix, wide}, kernels);
        Route& longer = cheapest[span * radix];
        if (cost < longer.cost - 1e-9) {
          longer = {cost, route.passes};
          longer.passes.push_back({radix, wide});
        }
      }
    }
  }
  return cheapest[size].passes;
}

}  // namespace twiddle
