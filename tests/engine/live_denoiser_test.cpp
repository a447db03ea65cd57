#include "support/engine_rig.h"

namespace twiddle::test {
namespace {

std::shared_ptr<const NoiseProfile> noise_like(const std::vector<float>& sample) {
  return std::make_shared<NoiseProfile>(noise_of_sample({48000, 1}, sample));
}

TEST(LiveDenoiser, OffItKeepsEveryBitAndHasNoDelay) {
  LiveDenoiser denoiser;
  const std::shared_ptr<Stage> stage = denoiser.attach({48000, 1});
  for (const bool is_on : {true, false}) {
    denoiser.set({.is_on = is_on});
    std::vector<float> earlier = white_noise(9600, 1);
    stage->process(earlier);
  }
  std::vector<float> sound = white_noise(4800, 2);
  stage->process(sound);
  EXPECT_EQ(sound, white_noise(4800, 2));
  EXPECT_EQ(stage->delay_frames(), 0U);
  EXPECT_TRUE(stage->is_at_rest());
}

TEST(LiveDenoiser, NoChangeClicks) {
  LiveDenoiser denoiser;
  const std::shared_ptr<Stage> stage = denoiser.attach({48000, 1});
  const std::shared_ptr<const NoiseProfile> hum = noise_like(sine(217, -6, 1));
  const std::vector<DenoiseSettings> changes{{},
                                             {.is_on = true},
                                             {.is_on = true, .noise = hum},
                                             {.is_on = true, .noise = hum, .reduce_db = 3},
                                             {.is_on = true, .noise = hum, .plays_removed = true},
                                             {},
                                             {.is_on = true, .noise = hum},
                                             {}};
  std::vector<float> sound = sine(217, -6, 0.3 * changes.size());
  for (size_t at = 0; at < sound.size(); at += 120) {
    denoiser.set(changes[at / 14400]);
    stage->process(std::span(sound).subspan(at, 120));
  }
  EXPECT_LT(loudest_click_db(sound), -80);
  EXPECT_NEAR(tone_level_db(std::span(sound).subspan(3 * 14400 - 4800, 4800), 217), -24, 0.5);
}

TEST(LiveDenoiser, RestsOnceAllIsOutAndKeepsNothingOfEarlierSound) {
  LiveDenoiser denoiser;
  denoiser.set({.is_on = true, .reduce_db = 0});
  const std::shared_ptr<Stage> stage = denoiser.attach({48000, 1});
  const auto heard = [&](std::vector<float> sound) {
    stage->process(sound);
    return sound;
  };
  const std::vector<float> burst = white_noise(1000, 1);
  const std::vector<float> silence(9600);
  const std::vector<float> start = heard(burst);
  EXPECT_FALSE(stage->is_at_rest());
  const std::vector<float> all = joined(start, heard(silence));
  EXPECT_LT(decibels(relative_error(std::span(all).subspan(stage->delay_frames()), burst)), -120);
  EXPECT_TRUE(stage->is_at_rest());

  heard(burst);
  denoiser.set({});
  heard(burst);
  heard(silence);
  denoiser.set({.is_on = true});
  EXPECT_EQ(heard(silence), silence);
}

class DenoisedPlayback : public EngineRig {};

TEST_F(DenoisedPlayback, IsQuieterAndTellsOfItsDelay) {
  ASSERT_TRUE(play(files_.sound("hiss.wav", {white_noise(88200, 1), 44100})));
  const std::vector<float> plain = channel_of(devices_->pull_output(14400), 0, 2);
  const double plain_delay_seconds = engine_.state().delay_seconds;
  const NoiseProfile noise = noise_of_sample({44100, 1}, white_noise(88200, 2));
  engine_.set_denoiser({.is_on = true, .noise = std::make_shared<NoiseProfile>(noise)});
  devices_->pull_output(9600);
  EXPECT_NEAR(decibels(peak_of(devices_->pull_output(14400)) / peak_of(plain)), -18, 2);
  EXPECT_NEAR(engine_.state().delay_seconds - plain_delay_seconds, 0.048, 0.001);
}

}  // namespace
}  // namespace twiddle::test
