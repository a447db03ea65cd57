#pragma once

#include <vector>

#include "measure/filter_solver.h"

namespace twiddle {

/// Up to `count` filters: each is added where it helps most, and then some are moved elsewhere for as long as
/// the rounds last. The same inputs give the same filters.
std::vector<FitFilter> search_filters(FilterSolver& solver, size_t count, bool is_hasty);

}  // namespace twiddle
