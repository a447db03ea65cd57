#include "measure/filter_solver.h"

#include <Eigen/Cholesky>

namespace twiddle {
namespace {

using Eigen::ArrayXf;
using Eigen::Index;

/// Against the weight of an ordinary error, as if each point's were the mean.
constexpr float kCeilingWeight = 40;

/// Of the floating points' offset, against the error: it keeps the curve about 0 dB where that is as good.
constexpr float kFloatWeight = 2e-3F;

/// A step that saves less than this share of the cost is the last.
constexpr double kLeastSavingShare = 1e-3;

}  // namespace

class FilterSolver::Numbers {
public:
  explicit Numbers(const FitGoal& goal) : goal_(goal) {
    const auto count = static_cast<Index>(goal.points.size());
    for (ArrayXf* array : {&squares_, &wanted_db_, &weights_, &ceilings_db_, &floats_}) array->resize(count);
    for (Index i = 0; i < count; ++i) {
      const FitGoal::Point& point = goal.points[i];
      squares_[i] = warped_square(point.frequency_hz);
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
          trial[k] = stepped(filters[k], &step_[k * kFilterUnknownCount], goal_.limits);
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
      const Index gain = k * kFilterUnknownCount + kUnknownGainDb;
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
  std::span<const float> squares() const { return {squares_.data(), static_cast<size_t>(squares_.size())}; }

  double cost_of_gains(std::span<const FitFilter> filters) const {
    double sum = 0;
    for (const FitFilter& filter : filters) sum += filter.gain_db * filter.gain_db;
    return goal_.gain_cost * sum;
  }

  /// Returns the cost.
  double evaluate(std::span<const FitFilter> filters, const ArrayXf& other_power) {
    power_ = other_power;
    for (const FitFilter& filter : filters) multiply_by_power_gain(filter, squares(), power_.data());
    curve_db_ = kDbPerLogPower * power_.log();
    float_db_ = (float_weights_ * (wanted_db_ - curve_db_)).sum() * per_float_weight_;
    errors_db_ = curve_db_ + float_db_ * floats_ - wanted_db_;
    overs_db_ = (curve_db_ - ceilings_db_).max(0.0F);
    return (weights_ * errors_db_.square() + ceiling_weight_ * overs_db_.square()).sum() +
           kFloatWeight * float_db_ * float_db_ + cost_of_gains(filters);
  }

  /// The normal equations, for the filters that were evaluated last.
  void linearise(std::span<const FitFilter> filters) {
    const auto unknowns = static_cast<Index>(filters.size() * kFilterUnknownCount);
    slopes_.resize(squares_.size(), unknowns);
    for (size_t k = 0; k < filters.size(); ++k)
      write_slopes(filters[k], squares(), &slopes_(0, k * kFilterUnknownCount));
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
      if (j % kFilterUnknownCount != kUnknownGainDb) continue;
      products_(j, j) += goal_.gain_cost;
      downhill_[j] -= goal_.gain_cost * filters[j / kFilterUnknownCount].gain_db;
    }
  }

  void factorise(std::span<const FitFilter> filters, double caution) {
    constexpr double kLeastCurvature = 1e-4;
    constexpr double kPinnedCurvature = 1e9;
    damped_ = products_.cast<double>();
    for (Index j = 0; j < damped_.rows(); ++j) {
      const bool pinned = is_pinned(filters[j / kFilterUnknownCount], j % kFilterUnknownCount,
                                    downhill_[j] > 0, goal_.limits);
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
