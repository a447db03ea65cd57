#include "dsp/convolver.h"

#include <gtest/gtest.h>

#include "support/signals.h"

namespace twiddle::test {
namespace {

/// The convolution sum at every `step`-th sample.
std::vector<double> direct_convolution(const std::vector<float>& signal, const std::vector<float>& taps,
                                       size_t step) {
  std::vector<double> out;
  for (size_t n = 0; n < signal.size(); n += step) {
    double sum = 0;
    for (size_t m = 0; m < taps.size() && m <= n; ++m) sum += static_cast<double>(taps[m]) * signal[n - m];
    out.push_back(sum);
  }
  return out;
}

TEST(Convolver, MatchesDirectConvolutionInRandomBlockSizes) {
  std::mt19937 random(1);
  for (const size_t tap_count : {1, 2, 63, 64, 65, 700, 4096, 20001, 70000}) {
    const std::vector<float> taps = white_noise(tap_count, 2);
    const std::vector<float> signal = white_noise(2 * tap_count + 3000, 3);
    const size_t step = 1 + tap_count / 100;
    const std::vector<double> wanted = direct_convolution(signal, taps, step);
    for (const size_t typical_frames : {1, 256, 16384}) {
      Convolver convolver(taps, {typical_frames, random() % 8});
      std::vector<float> got = signal;
      for (std::span<float> rest = got; !rest.empty();) {
        const size_t frames = std::min<size_t>(rest.size(), random() % (2 * typical_frames + 200));
        convolver.process(rest.first(frames));
        rest = rest.subspan(frames);
      }
      EXPECT_LT(decibels(relative_error(channel_of(got, 0, step), wanted)), -125)
          << tap_count << " taps, calls of about " << typical_frames;
    }
  }
}

TEST(Convolver, AddsNoDelayEvenOneSampleAtATime) {
  const std::vector<float> taps = white_noise(5000, 4);
  Convolver convolver(taps, {64});
  std::vector<float> response(taps.size());
  response[0] = 1;
  for (float& sample : response) convolver.process({&sample, 1});
  EXPECT_LT(decibels(relative_error(response, taps)), -125);
}

}  // namespace
}  // namespace twiddle::test
