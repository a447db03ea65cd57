#include <benchmark/benchmark.h>

#include "measure/curves.h"
#include "measure/fit.h"
#include "support/made_curves.h"

namespace twiddle::test {
namespace {

/// Three seats to a house curve with so many bands: with care, or in haste as for a moving slider.
void fit_room(benchmark::State& state) {
  const std::vector<GainPoints> seats{made_seat(1), made_seat(2), made_seat(3)};
  const GainPoints target = HouseCurve{}.points();
  const FitSettings settings{.bands = static_cast<size_t>(state.range(0)), .is_hasty = state.range(1) != 0};
  for ([[maybe_unused]] auto iteration : state) benchmark::DoNotOptimize(fit_eq(seats, target, settings));
}

BENCHMARK(fit_room)->ArgsProduct({{10, 32}, {0, 1}})->Iterations(10);

}  // namespace
}  // namespace twiddle::test
