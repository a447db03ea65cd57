#include <benchmark/benchmark.h>
#include <zita-convolver.h>

#include <array>
#include <chrono>
#include <thread>

#include "dsp/convolver.h"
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

class OurStereo {
public:
  explicit OurStereo(const StereoJob& job)
      : job_(job),
        convolvers_{Convolver(job.taps[0], {job.block_frames, 0}),
                    Convolver(job.taps[1], {job.block_frames, 1})},
        block_(job.block_frames) {}

  void process(size_t start) {
    for (size_t c = 0; c < 2; ++c) {
      std::copy_n(&job_.input[c][start], block_.size(), block_.begin());
      convolvers_[c].process(block_);
      benchmark::ClobberMemory();
    }
  }

private:
  const StereoJob& job_;
  std::array<Convolver, 2> convolvers_;
  AlignedVector<float> block_;
};

void convolve_with_twiddle(benchmark::State& state) {
  const StereoJob job(state);
  OurStereo stereo(job);
  for ([[maybe_unused]] auto iteration : state) {
    for (size_t start = 0; start < kFramesPerIteration; start += job.block_frames) stereo.process(start);
  }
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
  OurStereo stereo(job);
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

const std::vector<std::vector<int64_t>> kTapsAndBlocks{{4096, 65536}, {64, 256}};
BENCHMARK(convolve_with_twiddle)
    ->Name("convolver/twiddle")
    ->ArgsProduct(kTapsAndBlocks)
    ->MeasureProcessCPUTime();
BENCHMARK(convolve_with_zita)->Name("convolver/zita")->ArgsProduct(kTapsAndBlocks)->MeasureProcessCPUTime();
BENCHMARK(slowest_callbacks)->Name("slowest_callbacks")->Args({65536, 64})->Iterations(8000)->Repetitions(1);

}  // namespace
}  // namespace twiddle::test
