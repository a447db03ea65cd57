#include <benchmark/benchmark.h>
#include <fftw3.h>

#include "fft/real_fft.h"
#include "fft/vector_target.h"
#include "support/signals.h"

namespace twiddle::test {
namespace {

/// The same data, alignment and output order for both sides.
struct TransformData {
  explicit TransformData(size_t size) : signal(size), spectrum(size / 2 + 1) { refill(); }
  void refill() { std::ranges::copy(white_noise(signal.size(), 1), signal.begin()); }

  AlignedVector<float> signal;
  AlignedVector<Complex> spectrum;
};

void real_fft_on(benchmark::State& state, const std::string& target) {
  use_vector_target(target);
  RealFft fft(state.range());
  TransformData data(fft.size());
  for ([[maybe_unused]] auto iteration : state) {
    fft.forward(data.signal, data.spectrum);
    benchmark::ClobberMemory();
  }
  use_vector_target(runnable_vector_targets().front());
}

void real_fft_of_fftw(benchmark::State& state) {
  TransformData data(state.range());
  fftwf_plan plan =
      fftwf_plan_dft_r2c_1d(state.range(), data.signal.data(),
                            reinterpret_cast<fftwf_complex*>(data.spectrum.data()), FFTW_MEASURE);
  data.refill();  // Planning overwrites it.
  for ([[maybe_unused]] auto iteration : state) {
    fftwf_execute(plan);
    benchmark::ClobberMemory();
  }
  fftwf_destroy_plan(plan);
}

void make_plan(benchmark::State& state) {
  for ([[maybe_unused]] auto iteration : state) benchmark::DoNotOptimize(RealFft(state.range()).size());
}

const bool kTransformsRegistered = [] {
  const std::vector<std::string> targets = runnable_vector_targets();
  for (const int size : {256, 512, 1024, 2048, 4096, 8192, 16384, 32768, 65536, 4800, 44100, 48000, 10007}) {
    benchmark::RegisterBenchmark("real_fft/twiddle", real_fft_on, targets.front())->Arg(size);
    if (std::ranges::count(targets, "AVX2") > 0)
      benchmark::RegisterBenchmark("real_fft/twiddle-avx2", real_fft_on, "AVX2")->Arg(size);
    benchmark::RegisterBenchmark("real_fft/fftw", real_fft_of_fftw)->Arg(size);
  }
  benchmark::RegisterBenchmark("plan", make_plan)->Arg(65536)->Arg(59049)->Arg(65521);
  return true;
}();

}  // namespace
}  // namespace twiddle::test
