#include "piano/stiffness.h"

#include <array>

namespace twiddle {
namespace {

/// In ln B. Sound keys lie 6 to 19% from their piano's model.
constexpr double kKeyScatter = 0.15;

/// Further off than a change from wound to plain strings takes a key.
constexpr double kStrayRatio = 1.7;

struct ModelTerm {
  double StiffnessModel::*value;
  double spread;  ///< Among pianos. The bass goes with the size of the case; trebles are much alike.
};

constexpr std::array<ModelTerm, 4> kModelTerms{{{&StiffnessModel::bass_log, 0.8},
                                                {&StiffnessModel::bass_slope_per_key, 0.025},
                                                {&StiffnessModel::treble_log, 0.25},
                                                {&StiffnessModel::treble_slope_per_key, 0.008}}};

/// A key's cost grows only with the logarithm of its distance, so a far one hardly pulls.
double misfit(const StiffnessModel& model, const std::map<int, double>& measured) {
  double cost = 0;
  for (const ModelTerm& term : kModelTerms)
    cost += std::pow((model.*term.value - StiffnessModel{}.*term.value) / term.spread, 2) / 2;
  for (const auto& [note, inharmonicity] : measured)
    cost += 1.5 * std::log1p(std::pow(std::log(inharmonicity / model.at(note)) / kKeyScatter, 2));
  return cost;
}

StiffnessModel descended(StiffnessModel model, const std::map<int, double>& measured) {
  double least = misfit(model, measured);
  for (double step = 0.5; step > 1e-3;) {
    const double before = least;
    for (const ModelTerm& term : kModelTerms) {
      for (const double sign : {-1.0, 1.0}) {
        StiffnessModel tried = model;
        tried.*term.value += sign * step * term.spread;
        if (const double cost = misfit(tried, measured); cost < least) {
          least = cost;
          model = tried;
        }
      }
    }
    if (least >= before) step /= 2;
  }
  return model;
}

/// A stray key makes a valley of its own, so the search starts from a long, a usual and a short piano.
StiffnessModel best_model(const std::map<int, double>& measured) {
  StiffnessModel best;
  for (const double shift : {-1.0, 0.0, 1.5}) {
    StiffnessModel start;
    start.bass_log += shift;
    const StiffnessModel model = descended(start, measured);
    if (misfit(model, measured) < misfit(best, measured)) best = model;
  }
  return best;
}

}  // namespace

bool StiffnessModel::is_stray(int note, double inharmonicity) const {
  return std::abs(std::log(inharmonicity / at(note))) > std::log(kStrayRatio);
}

StiffnessModel fit_stiffness(std::map<int, double> measured) {
  const StiffnessModel model = best_model(measured);
  const size_t strays =
      std::erase_if(measured, [&](const auto& key) { return model.is_stray(key.first, key.second); });
  return strays == 0 ? model : descended(model, measured);
}

}  // namespace twiddle
