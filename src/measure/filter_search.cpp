#include "measure/filter_search.h"

#include <random>

namespace twiddle {
namespace {

/// Filters further away hardly need to move for a new one, and the work grows with the square.
constexpr size_t kMostMovingFilters = 10;

/// In dB²: nobody hears what a filter that saves less does.
constexpr double kLeastFilterWorth = 1e-4;

constexpr int kHastyRounds = 14;
constexpr int kCarefulRounds = 110;

class FilterSearch {
public:
  FilterSearch(FilterSolver& solver, size_t count) : solver_(solver), count_(count) {}

  void fill() {
    best_.cost = solver_.refine({}, 0);
    while (best_.filters.size() < count_) {
      Trial trial = best_;
      add_to(trial, 0, 4);
      if (trial.cost > best_.cost - kLeastFilterWorth) break;
      best_ = trial;
    }
    polish(10);
  }

  void try_a_move() {
    if (best_.filters.empty()) return;
    Trial trial = current_;
    if (chance() < 0.5) {
      add_to(trial, 3, 4);
      if (trial.filters.size() > count_) refine_near(trial, drop_from(trial, 1), 6);
    } else {
      const size_t moved = std::min<size_t>(1 + random_() % 3, trial.filters.size());
      double hz = drop_from(trial, 4);
      for (size_t i = 1; i < moved; ++i) {
        sort_towards(trial, hz);
        trial.filters.pop_back();
      }
      refine_near(trial, hz, 2);
      for (size_t i = 0; i < moved; ++i) add_to(trial, 3, 3);
    }
    if (trial.cost < 1.3 * current_.cost) refine_near(trial, trial.filters.back().frequency_hz, 10);
    const bool has_grown = trial.filters.size() > current_.filters.size();
    if (has_grown && trial.cost > current_.cost - kLeastFilterWorth) return;
    if (trial.cost < 1.03 * best_.cost) current_ = trial;
    if (trial.cost < best_.cost) best_ = trial;
  }

  void polish(int steps) {
    const size_t size = std::max(best_.filters.size(), kMostMovingFilters);
    best_.cost = solver_.refine(best_.filters, steps * kMostMovingFilters / size);
    current_ = best_;
  }

  const std::vector<FitFilter>& filters() const { return best_.filters; }

private:
  struct Trial {
    std::vector<FitFilter> filters;
    double cost = 0;
  };

  /// From 0 to 1. The standard's distributions differ from one library to the next.
  double chance() { return static_cast<double>(random_()) / std::minstd_rand::max(); }

  /// The nearest comes last.
  static void sort_towards(Trial& trial, double hz) {
    std::ranges::stable_sort(trial.filters, {}, [hz](const FitFilter& filter) {
      return std::min(filter.frequency_hz / hz, hz / filter.frequency_hz);
    });
  }

  void refine_near(Trial& trial, double hz, int steps) {
    sort_towards(trial, hz);
    const size_t size = trial.filters.size();
    trial.cost = solver_.refine(trial.filters, steps, size - std::min(size, kMostMovingFilters));
  }

  /// The best filter, or with more `whim` one of the better ones.
  void add_to(Trial& trial, int whim, int steps) {
    std::vector<FilterSolver::Offer> offers = solver_.offers(trial.filters);
    for (FilterSolver::Offer& offer : offers) {
      for (int i = 0; i < whim; ++i) offer.saving *= chance();
    }
    const FitFilter filter = std::ranges::max(offers, {}, &FilterSolver::Offer::saving).filter;
    trial.filters.push_back(filter);
    refine_near(trial, filter.frequency_hz, steps);
  }

  /// Likewise the least useful one. Returns its frequency.
  double drop_from(Trial& trial, int whim) {
    std::vector<double> worths = solver_.worths(trial.filters);
    for (double& worth : worths) worth *= std::pow(chance(), whim);
    const auto dropped = trial.filters.begin() + (std::ranges::min_element(worths) - worths.begin());
    const double hz = dropped->frequency_hz;
    trial.filters.erase(dropped);
    return hz;
  }

  FilterSolver& solver_;
  size_t count_;
  Trial best_;
  Trial current_;
  std::minstd_rand random_;
};

}  // namespace

std::vector<FitFilter> search_filters(FilterSolver& solver, size_t count, bool is_hasty) {
  FilterSearch search(solver, count);
  search.fill();
  const size_t rounds =
      (is_hasty ? kHastyRounds : kCarefulRounds) * kMostMovingFilters / std::max(count, kMostMovingFilters);
  for (size_t round = 0; round < rounds; ++round) search.try_a_move();
  search.polish(is_hasty ? 10 : 60);
  return search.filters();
}

}  // namespace twiddle
