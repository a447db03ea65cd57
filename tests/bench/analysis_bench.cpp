#include <benchmark/benchmark.h>
#include <fmt/core.h>

#include <ctime>

#include "dsp/demo_signal.h"
#include "engine/live_analysis.h"
#include "support/signals.h"

namespace twiddle::test {
namespace {

constexpr double kDemoSeconds = 12;

std::vector<float> demo_samples() {
  std::vector<float> samples(DemoSignal::kFormat.frames_in(kDemoSeconds));
  DemoSignal().render(samples);
  return samples;
}

/// Runs `work`, which takes kDemoSeconds of sound, and returns how many times real time that is.
template <class Work>
double times_real_time(benchmark::State& state, const Work& work) {
  const std::clock_t start = std::clock();
  for ([[maybe_unused]] auto iteration : state) work();
  return kDemoSeconds * state.iterations() * CLOCKS_PER_SEC / static_cast<double>(std::clock() - start);
}

void pitch(benchmark::State& state) {
  const std::vector<float> samples = demo_samples();
  state.SetLabel(
      fmt::format("{:.0f} x real time", times_real_time(state, [&] {
                    PitchTracker(DemoSignal::kFormat, 0).push(samples, [](const PitchReading& reading) {
                      benchmark::DoNotOptimize(reading);
                    });
                  })));
}

void live_analysis(benchmark::State& state) {
  const std::vector<float> samples = demo_samples();
  const std::vector<float> frames = stereo(samples, mixed(samples, white_noise(samples.size(), 1, 0.01F)));
  SpectrogramHistory history;
  LiveAnalysis analysis(SoundLayout(), {}, history);
  state.SetLabel(fmt::format("{:.2f} % of a core", 100 / times_real_time(state, [&] {
                                                     for (size_t at = 0; at < frames.size(); at += 960) {
                                                       analysis.push(std::span(frames).subspan(at, 960));
                                                       benchmark::DoNotOptimize(analysis.snapshot());
                                                     }
                                                   })));
}

BENCHMARK(pitch);
BENCHMARK(live_analysis);

}  // namespace
}  // namespace twiddle::test
