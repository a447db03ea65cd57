#include <benchmark/benchmark.h>
#include <zita-convolver.h>

#include <array>
#include <chrono>
#include <thread>

#include "dsp/matrix_convolver.h"
#include "fft/vector_target.h"
#include "support/signals.h"

namespace twiddle::test {
namespace {

/// One iteration, so that it holds whole cycles of even the longest partitions.
constexpr size_t kFramesPerIteration = 16384;

struct StereoJob {
  explicit StereoJob(const benchmark::State& state)
      : block_frames(state.range(1)),
        taps{white_noise(state.range(0), 1, 0.003F), white_noise(state.range(0), 2, 0.003F)},
        input{white_noise(kFramesPerIteration, 3), white_noise(kFramesPerIteration, 4)} {}

  size_t block_frames;
  std::array<std::vector<float>, 2> taps;
  std::array<std::vector<float>, 2> input;
};

enum class Paths { kPlain, kTrueStereo };

FirMatrix matrix_of(const StereoJob& job, Paths paths) {
  FirMatrix matrix(2);
  for (size_t c = 0; c < 2; ++c) {
    matrix.at(c, c) = job.taps[c];
    if (paths == Paths::kTrueStereo) matrix.at(c, 1 - c) = white_noise(job.taps[c].size(), 5 + c, 0.003F);
  }
  return matrix;
}

class OurStereo {
public:
  OurStereo(const StereoJob& job, Paths paths)
      : job_(job),
        convolver_(matrix_of(job, paths), job.block_frames),
        left_(job.block_frames),
        right_(job.block_frames) {}

  void process(size_t start) {
    const std::array<std::span<float>, 2> channels{left_, right_};
    for (size_t c = 0; c < 2; ++c) std::copy_n(&job_.input[c][start], job_.block_frames, channels[c].begin());
    convolver_.process(channels);
    benchmark::ClobberMemory();
  }

private:
  const StereoJob& job_;
  MatrixConvolver convolver_;
  AlignedVector<float> left_;
  AlignedVector<float> right_;
};

void convolve_with_twiddle(benchmark::State& state, Paths paths, const std::string& target) {
  use_vector_target(target);
  const StereoJob job(state);
  OurStereo stereo(job, paths);
  for ([[maybe_unused]] auto iteration : state) {
    for (size_t start = 0; start < kFramesPerIteration; start += job.block_frames) stereo.process(start);
  }
  use_vector_target(runnable_vector_targets().front());
}

void convolve_with_zita(benchmark::State& state) {
  StereoJob job(state);
  Convproc zita;
  zita.set_options(Convproc::OPT_FFTW_MEASURE | Convproc::OPT_VECTOR_MODE);
  zita.configure(2, 2, job.taps[0].size(), job.block_frames, job.block_frames, Convproc::MAXPART, 0.5F);
  for (size_t c = 0; c < 2; ++c) zita.impdata_create(c, c, 1, job.taps[c].data(), 0, job.taps[c].size());
  zita.start_process(0, SCHED_OTHER);
  std::this_thread::sleep_for(std::chrono::milliseconds(30));  // Its threads must be waiting first.
  for ([[maybe_unused]] auto iteration : state) {
    for (size_t start = 0; start < kFramesPerIteration; start += job.block_frames) {
      for (size_t c = 0; c < 2; ++c) std::copy_n(&job.input[c][start], job.block_frames, zita.inpdata(c));
      zita.process(true);
    }
  }
  zita.stop_process();
  zita.cleanup();
}

/// At the pace of a sound card, so that the caches cool between callbacks as they really do.
void slowest_callbacks(benchmark::State& state) {
  using Clock = std::chrono::steady_clock;
  const StereoJob job(state);
  OurStereo stereo(job, Paths::kPlain);
  const std::chrono::duration<double> period(job.block_frames / 48000.0);
  std::vector<double> shares;
  for ([[maybe_unused]] auto iteration : state) {
    const Clock::time_point start = Clock::now();
    stereo.process(shares.size() * job.block_frames % kFramesPerIteration);
    shares.push_back((Clock::now() - start) / period);
    std::this_thread::sleep_until(start + period);
  }
  std::ranges::sort(shares);
  state.SetLabel(std::to_string(100 * shares[shares.size() * 999 / 1000]) +
                 " % of the block at the 99.9th percentile");
}

const bool kConvolversRegistered = [] {
  const auto add = [](const char* name, auto... function_and_arguments) {
    benchmark::RegisterBenchmark(name, function_and_arguments...)
        ->ArgsProduct({{4096, 65536}, {64, 256}})
        ->MeasureProcessCPUTime();
  };
  const std::vector<std::string> targets = runnable_vector_targets();
  add("convolver/twiddle", convolve_with_twiddle, Paths::kPlain, targets.front());
  if (std::ranges::count(targets, "AVX2") > 0)
    add("convolver/twiddle-avx2", convolve_with_twiddle, Paths::kPlain, "AVX2");
  add("convolver/zita", convolve_with_zita);
  add("convolver/true-stereo", convolve_with_twiddle, Paths::kTrueStereo, targets.front());
  return true;
}();

BENCHMARK(slowest_callbacks)->Name("slowest_callbacks")->Args({65536, 64})->Iterations(8000)->Repetitions(1);

}  // namespace
}  // namespace twiddle::test
