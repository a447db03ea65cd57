#include <benchmark/benchmark.h>

#include "eq/equalizer.h"
#include "eq/sliders.h"
#include "support/signals.h"

namespace twiddle::test {
namespace {

/// From a moved slider to new filters that are ready to fade in, after an impulse response of so many
/// seconds.
void prepare_change(benchmark::State& state) {
  EqSettings settings;
  const auto room = std::make_shared<ImpulseResponse>(
      ImpulseResponse{"", 48000, {white_noise(48000 * state.range(1) + 1, 1, 0.001F)}});
  settings.preset.add(Convolution{room});
  std::vector<double> gains_db(state.range(0), 3);
  EqDesigner designer(48000, {"L", "R"}, EqDesigner::Use::kLive);
  Equalizer equalizer({48000, 2}, designer.design(settings).filters, {});
  for ([[maybe_unused]] auto iteration : state) {
    state.PauseTiming();
    std::vector<float> sound = white_noise(96000, 2);
    equalizer.process(sound);
    equalizer.settle();
    state.ResumeTiming();
    gains_db[1] = -gains_db[1];
    set_slider_gains(settings.preset, gains_db, 48000);
    equalizer.change_to(designer.design(settings).filters);
  }
}

BENCHMARK(prepare_change)->Args({10, 0})->Args({31, 0})->Args({10, 20})->Iterations(10);

}  // namespace
}  // namespace twiddle::test
