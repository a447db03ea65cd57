#include "measure/filter_solver.h"

#include <Eigen/Cholesky>

#include "dsp/units.h"

namespace twiddle {
namespace {

using Eigen::ArrayXf;
using Eigen::Index;

constexpr float kDbPerLogPower = 10 / std::numbers::ln10_v<float>;

/// Against the weight of an ordinary error, as if each point's were the mean.
constexpr float kCeilingWeight = 40;

/// Of the floating points' offset, against the error: it keeps the curve about 0 dB where that is as good.
constexpr float kFloatWeight = 2e-3F;

/// A step that saves less than this share of the cost is the last.
constexpr double kLeastSavingShare = 1e-3;

/// The unknowns of a filter: the logarithm of its warped frequency, its gain, and the logarithm of its Q.
enum Unknown { kLogWarped, kGainDb, kLogQ, kUnknownCount };

/// On this scale a Cookbook biquad has the curve of its analogue model.
double warped(double hz) {
  return std::tan(kPi * hz / kFitRateHz);
}

/// Multiplies `power` by a filter's gain in power at the squared, warped frequencies. With `kSloped`, gives
/// the slopes of its gain in dB instead, one column for each Unknown.
template <bool kSloped>
void trace_filter(const FitFilter& filter, const ArrayXf& squares, float* __restrict out) {
  const Index count = squares.size();
  const float* __restrict square = squares.data();
  const auto centre = static_cast<float>(std::pow(warped(filter.frequency_hz), 2));
  const auto a = static_cast<float>(db_to_amplitude(filter.gain_db / 2));
  const auto damping = static_cast<float>(1 / (filter.q * filter.q));
  constexpr float kScale = -2 * kDbPerLogPower;
  if (filter.type == FilterType::kPeak) {
    const float per_centre = 1 / centre;
    const float top_damping = damping * a * a;
    const float bottom_damping = damping / (a * a);
    for (Index i = 0; i < count; ++i) {
      const float u = square[i] * per_centre;
      const float top = (1 - u) * (1 - u) + u * top_damping;
      const float bottom = (1 - u) * (1 - u) + u * bottom_damping;
      if constexpr (kSloped) {
        const float over_top = u / top;
        const float over_bottom = u / bottom;
        const float narrowing = top_damping * over_top - bottom_damping * over_bottom;
        out[kLogWarped * count + i] = kScale * (narrowing - 2 * (1 - u) * (over_top - over_bottom));
        out[kGainDb * count + i] = (top_damping * over_top + bottom_damping * over_bottom) / 2;
        out[kLogQ * count + i] = kScale * narrowing;
      } else {
        out[i] *= top / bottom;
      }
    }
    return;
  }
  // A high shelf is its gain less the low one.
  const bool is_low = filter.type == FilterType::kLowShelf;
  const float sign = is_low ? 1 : -1;
  for (Index i = 0; i < count; ++i) {
    const float u = square[i] / centre;
    const float middle = u * a * damping;
    const float top = (a - u) * (a - u) + middle;
    const float bottom = (1 - a * u) * (1 - a * u) + middle;
    if constexpr (kSloped) {
      const float over_top = sign / top;
      const float over_bottom = sign / bottom;
      const float bottom_slope = (middle - 2 * a * u * (1 - a * u)) * over_bottom;
      out[kLogWarped * count + i] = kScale * ((middle - 2 * u * (a - u)) * over_top - bottom_slope);
      out[kGainDb * count + i] = (2 + (middle + 2 * a * (a - u)) * over_top - bottom_slope) / 4;
      out[kLogQ * count + i] = kScale * middle * (over_top - over_bottom);
    } else {
      out[i] *= a * a * (is_low ? top : bottom) / (is_low ? bottom : top);
    }
  }
}

FitFilter within_limits(FitFilter filter, const FilterLimits& limits) {
  filter.frequency_hz = std::clamp(filter.frequency_hz, limits.low_hz, limits.high_hz);
  filter.gain_db = std::clamp(filter.gain_db, -limits.most_cut_db, limits.most_boost_db);
  filter.q = std::min(std::max(filter.q, limits.least_q(filter.type)),
                      limits.most_q(filter.type, filter.frequency_hz, filter.gain_db));
  return filter;
}

/// Whether a limit keeps that unknown from going downhill.
bool is_pinned(const FitFilter& filter, Index unknown, bool would_rise, const FilterLimits& limits) {
  if (unknown == kLogWarped)
    return would_rise ? filter.frequency_hz >= limits.high_hz : filter.frequency_hz <= limits.low_hz;
  if (unknown == kGainDb)
    return would_rise ? filter.gain_db >= limits.most_boost_db : filter.gain_db <= -limits.most_cut_db;
  return would_rise ? filter.q >= 0.999 * limits.most_q(filter.type, filter.frequency_hz, filter.gain_db)
                    : filter.q <= limits.least_q(filter.type);
}

FitFilter stepped(FitFilter filter, const double* step, const FilterLimits& limits) {
  const auto factor = [](double log_step) { return std::exp(std::clamp(log_step, -1.0, 1.0)); };
  filter.frequency_hz = std::atan(warped(filter.frequency_hz) * factor(step[kLogWarped])) * kFitRateHz / kPi;
  filter.gain_db += step[kGainDb];
  filter.q *= factor(step[kLogQ]);
  return within_limits(filter, limits);
}

/// Bells of every width that the limits allow, half a width apart, and shelves.
std::vector<FitFilter> starting_filters(const FilterLimits& limits, double gain_db) {
  std::vector<FitFilter> filters;
  const auto add_row = [&](FilterType type, double q, double step_octaves) {
    const auto steps = static_cast<int>(std::ceil(std::log2(limits.high_hz / limits.low_hz) / step_octaves));
    for (int step = 0; step <= steps; ++step) {
      const double hz = limits.low_hz * std::exp2(step * step_octaves);
      const FitFilter filter = within_limits({type, hz, gain_db, q}, limits);
      if (filter.q > q / 2 || q < 1) filters.push_back(filter);
    }
  };
  for (const double q : {0.5, 1.2, 3.0, 8.0}) add_row(FilterType::kPeak, q, std::min(0.6 / q, 0.5));
  for (const FilterType type : {FilterType::kLowShelf, FilterType::kHighShelf}) add_row(type, 0.7, 0.5);
  return filters;
}

}  // namespace

class FilterSolver::Numbers {
public:
  explicit Numbers(const FitGoal& goal) : goal_(goal) {
    const auto count = static_cast<Index>(goal.points.size());
    for (ArrayXf* array : {&squares_, &wanted_db_, &weights_, &ceilings_db_, &floats_}) array->resize(count);
    for (Index i = 0; i < count; ++i) {
      const FitGoal::Point& point = goal.points[i];
      squares_[i] = std::pow(warped(point.frequency_hz), 2);
      wanted_db_[i] = point.wanted_db;
      weights_[i] = point.weight;
      ceilings_db_[i] = point.ceiling_db;
      floats_[i] = point.floats ? 1 : 0;
    }
    float_weights_ = weights_ * floats_;
    per_float_weight_ = 1 / (float_weights_.sum() + kFloatWeight);
    ceiling_weight_ = kCeilingWeight / count;
    flat_ = ArrayXf::Ones(count);

    // A filter's shape hardly depends on its gain, so that of a usual cut stands for all.
    constexpr float kShapeDb = -4;
    starts_ = starting_filters(goal.limits, kShapeDb);
    shapes_.resize(count, static_cast<Index>(starts_.size()));
    shape_costs_.resize(starts_.size());
    for (size_t k = 0; k < starts_.size(); ++k) {
      evaluate({&starts_[k], 1}, flat_);
      curve_db_ /= kShapeDb;
      shapes_.col(k) = curve_db_.matrix();
      shape_costs_[k] = (weights_ * curve_db_.square()).sum() + goal.gain_cost -
                        std::pow((float_weights_ * curve_db_).sum(), 2) * per_float_weight_;
    }
  }

  /// Levenberg-Marquardt.
  double refine(std::span<FitFilter> all, int most_steps, size_t fixed) {
    const double fixed_cost = cost_of_gains(all.first(fixed));
    evaluate(all.first(fixed), flat_);
    const ArrayXf fixed_power = power_;
    const std::span<FitFilter> filters = all.subspan(fixed);
    double cost = evaluate(filters, fixed_power);
    std::vector<FitFilter> trial(filters.size());
    double caution = 1e-2;
    for (int step = 0; step < most_steps && !filters.empty(); ++step) {
      linearise(filters);
      double trial_cost = cost;
      for (; caution < 1e3; caution *= 5) {
        factorise(filters, caution);
        step_ = cholesky_.solve(downhill_);
        if (cholesky_.info() != Eigen::Success || !std::isfinite(step_.sum())) continue;
        for (size_t k = 0; k < filters.size(); ++k)
          trial[k] = stepped(filters[k], &step_[k * kUnknownCount], goal_.limits);
        trial_cost = evaluate(trial, fixed_power);
        if (trial_cost < cost) break;
      }
      if (!(trial_cost < cost)) break;
      std::ranges::copy(trial, filters.begin());
      const double saving = cost - trial_cost;
      cost = trial_cost;
      if (saving < kLeastSavingShare * cost * std::min(1.0, 10.0 / most_steps)) break;
      caution = std::max(caution / 4, 1e-5);
    }
    return cost + fixed_cost;
  }

  std::vector<Offer> offers(std::span<const FitFilter> filters) {
    evaluate(filters, flat_);
    const ArrayXf pull = weights_ * errors_db_;
    std::vector<Offer> all(starts_.size());
    for (size_t k = 0; k < starts_.size(); ++k) {
      const double slope = -(shapes_.col(k).array() * pull).sum();
      FitFilter filter = starts_[k];
      filter.gain_db =
          std::clamp(slope / shape_costs_[k], -goal_.limits.most_cut_db, goal_.limits.most_boost_db);
      if (filter.gain_db > 0 && filter.q > goal_.limits.boost_q) filter.gain_db = 0;
      all[k] = {filter, filter.gain_db * (2 * slope - filter.gain_db * shape_costs_[k])};
    }
    return all;
  }

  std::vector<double> worths(std::span<const FitFilter> filters) {
    evaluate(filters, flat_);
    linearise(filters);
    // Cautious, since the others can move only so far before the slopes are wrong.
    factorise(filters, 1e-2);
    std::vector<double> all(filters.size());
    for (size_t k = 0; k < filters.size(); ++k) {
      const Index gain = k * kUnknownCount + kGainDb;
      downhill_.setZero();
      downhill_[gain] = 1;
      step_ = cholesky_.solve(downhill_);
      all[k] = filters[k].gain_db * filters[k].gain_db / step_[gain];
    }
    return all;
  }

  double float_db(std::span<const FitFilter> filters) {
    evaluate(filters, flat_);
    return float_db_;
  }

private:
  double cost_of_gains(std::span<const FitFilter> filters) const {
    double sum = 0;
    for (const FitFilter& filter : filters) sum += filter.gain_db * filter.gain_db;
    return goal_.gain_cost * sum;
  }

  /// Returns the cost.
  double evaluate(std::span<const FitFilter> filters, const ArrayXf& other_power) {
    power_ = other_power;
    for (const FitFilter& filter : filters) trace_filter<false>(filter, squares_, power_.data());
    curve_db_ = kDbPerLogPower * power_.log();
    float_db_ = (float_weights_ * (wanted_db_ - curve_db_)).sum() * per_float_weight_;
    errors_db_ = curve_db_ + float_db_ * floats_ - wanted_db_;
    overs_db_ = (curve_db_ - ceilings_db_).max(0.0F);
    return (weights_ * errors_db_.square() + ceiling_weight_ * overs_db_.square()).sum() +
           kFloatWeight * float_db_ * float_db_ + cost_of_gains(filters);
  }

  /// The normal equations, for the filters that were evaluated last.
  void linearise(std::span<const FitFilter> filters) {
    const auto unknowns = static_cast<Index>(filters.size() * kUnknownCount);
    slopes_.resize(squares_.size(), unknowns);
    for (size_t k = 0; k < filters.size(); ++k)
      trace_filter<true>(filters[k], squares_, &slopes_(0, k * kUnknownCount));
    const ArrayXf pull = weights_ * errors_db_ + ceiling_weight_ * overs_db_;
    ArrayXf scales = weights_;
    for (Index i = 0; i < scales.size(); ++i) scales[i] += overs_db_[i] > 0 ? ceiling_weight_ : 0;
    scales = scales.sqrt();
    ArrayXf means(unknowns);
    downhill_.resize(unknowns);
    for (Index j = 0; j < unknowns; ++j) {
      downhill_[j] = -(slopes_.col(j).array() * pull).sum();
      means[j] = (slopes_.col(j).array() * float_weights_).sum();
      slopes_.col(j).array() *= scales;
    }
    products_.setZero(unknowns, unknowns);
    products_.selfadjointView<Eigen::Lower>().rankUpdate(slopes_.transpose());
    for (Index j = 0; j < unknowns; ++j) {
      for (Index i = j; i < unknowns; ++i) products_(i, j) -= means[i] * means[j] * per_float_weight_;
      if (j % kUnknownCount != kGainDb) continue;
      products_(j, j) += goal_.gain_cost;
      downhill_[j] -= goal_.gain_cost * filters[j / kUnknownCount].gain_db;
    }
  }

  void factorise(std::span<const FitFilter> filters, double caution) {
    constexpr double kLeastCurvature = 1e-4;
    constexpr double kPinnedCurvature = 1e9;
    damped_ = products_.cast<double>();
    for (Index j = 0; j < damped_.rows(); ++j) {
      const bool pinned =
          is_pinned(filters[j / kUnknownCount], j % kUnknownCount, downhill_[j] > 0, goal_.limits);
      damped_(j, j) += pinned ? kPinnedCurvature : caution * (damped_(j, j) + kLeastCurvature);
    }
    cholesky_.compute(damped_);
  }

  const FitGoal& goal_;
  ArrayXf squares_, wanted_db_, weights_, ceilings_db_, floats_, float_weights_, flat_;
  float per_float_weight_ = 0;
  float ceiling_weight_ = 0;

  std::vector<FitFilter> starts_;
  Eigen::MatrixXf shapes_;
  std::vector<double> shape_costs_;

  // From evaluate().
  ArrayXf power_, curve_db_, errors_db_, overs_db_;
  float float_db_ = 0;

  Eigen::MatrixXf slopes_, products_;
  Eigen::MatrixXd damped_;
  Eigen::VectorXd downhill_, step_;
  Eigen::LLT<Eigen::MatrixXd> cholesky_;
};

FilterSolver::FilterSolver(const FitGoal& goal) : numbers_(std::make_unique<Numbers>(goal)) {}
FilterSolver::~FilterSolver() = default;

double FilterSolver::refine(std::span<FitFilter> filters, int most_steps, size_t fixed) {
  return numbers_->refine(filters, most_steps, fixed);
}

std::vector<FilterSolver::Offer> FilterSolver::offers(std::span<const FitFilter> filters) {
  return numbers_->offers(filters);
}

std::vector<double> FilterSolver::worths(std::span<const FitFilter> filters) {
  return numbers_->worths(filters);
}

double FilterSolver::float_db(std::span<const FitFilter> filters) {
  return numbers_->float_db(filters);
}

}  // namespace twiddle
