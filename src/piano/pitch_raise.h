#pragma once

#include <optional>

#include "piano/piano.h"

// A piano that is far flat sinks again as it is raised, so each string is pulled past its target.
namespace twiddle {

/// Flatter than this, a tuning does not hold without a raise first.
constexpr double kFarFlatCents = 12;

/// The median of how far the keys now lie under their targets. None with too few.
std::optional<double> flatness_cents(const Piano& piano, const PianoCurve& curve);

/// The same of the keys around this one, as they were found. 0 with none.
double running_flatness_cents(const Piano& piano, const PianoCurve& curve, int note);

/// 0 unless the piano is being raised.
double overpull_cents(const Piano& piano, const PianoCurve& curve, int note);

}  // namespace twiddle
