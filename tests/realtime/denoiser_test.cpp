#include <gtest/gtest.h>

#include "engine/live_denoiser.h"
#include "realtime/watch.h"
#include "support/signals.h"

namespace twiddle::test {
namespace {

TEST(RealTime, NoiseReductionIsCleanThroughEveryChange) {
  LiveDenoiser denoiser;
  const std::shared_ptr<Stage> stage = denoiser.attach({48000, 2});
  size_t offences = 0;
  for (unsigned call = 0; call < 300; ++call) {
    DenoiseSettings settings{
        .is_on = call % 40 < 35, .reduce_db = call % 30 + 1.0, .plays_removed = call % 7 == 0};
    if (call % 3 == 0)
      settings.noise = std::make_shared<NoiseProfile>(noise_of_sample({8000, 1}, white_noise(2000, call)));
    denoiser.set(settings);
    settings.noise.reset();
    std::vector<float> frames = white_noise(2 * (call * 37 % 3000), call);
    if (call % 80 > 73) std::ranges::fill(frames, 0.0F);
    offences += watch([&] { stage->process(frames); }).total();
  }
  EXPECT_EQ(offences, 0U);
}

}  // namespace
}  // namespace twiddle::test
