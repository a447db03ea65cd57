#pragma once

#include <memory>
#include <span>
#include <vector>

#include "measure/fit_filter.h"

namespace twiddle {

/// The numbers of a fit. The cost of filters is the goal's weighted squared error, in dB², with penalties for
/// their gains and for passing the ceiling.
class FilterSolver {
public:
  /// The goal must outlive it.
  explicit FilterSolver(const FitGoal& goal);
  ~FilterSolver();

  /// Moves all but the first `fixed` downhill, within the limits, and returns the cost.
  double refine(std::span<FitFilter> filters, int most_steps, size_t fixed = 0);

  struct Offer {
    FitFilter filter;
    double saving = 0;  ///< Of cost, before any refining.
  };

  /// Filters of all widths and frequencies, each with the gain that would best join `filters`.
  std::vector<Offer> offers(std::span<const FitFilter> filters);

  /// For each, about what it would cost to lose it, once the others have made up for it.
  std::vector<double> worths(std::span<const FitFilter> filters);

  /// How far the goal's floating points lie above the filters' curve.
  double float_db(std::span<const FitFilter> filters);

private:
  class Numbers;
  std::unique_ptr<Numbers> numbers_;
};

}  // namespace twiddle
