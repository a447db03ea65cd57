#include "repair/denoiser.h"

#include <gtest/gtest.h>

#include "repair/noise_finder.h"
#include "support/scratch.h"
#include "support/signals.h"

namespace twiddle::test {
namespace {

constexpr float kHissRms = 0.01F;

/// With the delay taken out. The noise is learnt on mono at 48 kHz.
std::vector<float> without_hiss(StreamFormat format, std::vector<float> frames, Denoiser::Use use,
                                bool gives_removed = false) {
  Denoiser denoiser(format, use);
  const std::vector<float> noise = noise_in_bins(noise_of_sample({48000, 1}, white_noise(96000, 1, kHissRms)),
                                                 format.rate_hz, denoiser.hop());
  denoiser.set_noise(noise);
  denoiser.set_reduction(18, gives_removed);
  const size_t late = denoiser.delay_frames() * format.channels;
  frames.resize(frames.size() + late);
  for (size_t at = 0, step = 777 * format.channels; at < frames.size(); at += step)
    denoiser.process(std::span(frames).subspan(at, std::min(step, frames.size() - at)));
  return {frames.begin() + late, frames.end()};
}

double hiss_db(std::span<const float> samples) {
  double sum = 0;
  for (const float sample : samples) sum += sample * sample;
  return decibels(std::sqrt(sum / samples.size()) / kHissRms);
}

std::optional<NoiseProfile> noise_found_in(const std::vector<float>& samples) {
  NoiseFinder finder({48000, 1});
  finder.add(samples);
  return finder.profile();
}

TEST(Denoiser, LowersHissAndKeepsAToneAtEveryRate) {
  for (const Denoiser::Use use : {Denoiser::Use::kLive, Denoiser::Use::kFile}) {
    for (const double rate_hz : {8000, 11025, 44100, 48000}) {
      const std::vector<float> tone = sine(1000, -20, 1, rate_hz);
      const auto rms = static_cast<float>(kHissRms * std::sqrt(rate_hz / 48000));  // The same in each hertz.
      const std::vector<float> hiss = white_noise(tone.size(), 2, rms);
      EXPECT_NEAR(hiss_db(without_hiss({rate_hz, 1}, hiss, use)) - hiss_db(hiss), -17.3, 0.8) << rate_hz;
      const std::vector<float> cleaned = without_hiss({rate_hz, 1}, mixed(tone, hiss), use);
      EXPECT_NEAR(tone_level_db(cleaned, 1000, rate_hz), -20, 0.1) << rate_hz;
    }
  }
}

TEST(Denoiser, TheLiveDelayIsAtMost50Milliseconds) {
  for (const double rate_hz : {8000, 11025, 16000, 22050, 32000, 44100, 48000, 88200, 96000, 176400, 192000})
    EXPECT_LE(Denoiser({rate_hz, 1}, Denoiser::Use::kLive).delay_frames(), 0.05 * rate_hz);
}

TEST(Denoiser, WhatIsLeftAndWhatIsRemovedAddUpToTheInput) {
  for (const Denoiser::Use use : {Denoiser::Use::kLive, Denoiser::Use::kFile}) {
    const std::vector<float> noisy = mixed(sine(440, -20, 0.5, 192000), white_noise(96000, 2, kHissRms));
    const std::vector<float> sum =
        mixed(without_hiss({192000, 1}, noisy, use), without_hiss({192000, 1}, noisy, use, true));
    EXPECT_LT(decibels(relative_error(sum, noisy)), -120);
  }
}

TEST(Denoiser, ChannelsShareOneGain) {
  const std::vector<float> left = mixed(sine(440, -40, 1), white_noise(48000, 2, kHissRms));
  const std::vector<float> cleaned =
      without_hiss({48000, 2}, stereo(mixed(left, left), left), Denoiser::Use::kFile);
  const std::vector<float> right = channel_of(cleaned, 1, 2);
  EXPECT_LT(decibels(relative_error(channel_of(cleaned, 0, 2), mixed(right, right))), -120);
}

TEST(Denoiser, AMonoProfileServesTwoOfSixSpeakers) {
  const std::vector<float> mono = mixed(sine(440, -50, 1), white_noise(48000, 2, kHissRms));
  std::vector<float> spread(6 * mono.size());
  for (size_t n = 0; n < mono.size(); ++n) spread[6 * n] = spread[6 * n + 1] = mono[n];
  EXPECT_LT(decibels(relative_error(channel_of(without_hiss({48000, 6}, spread, Denoiser::Use::kLive), 0, 6),
                                    without_hiss({48000, 1}, mono, Denoiser::Use::kLive))),
            -100);
}

TEST(Denoiser, TracksNoiseThatItWasNotShown) {
  Denoiser denoiser({48000, 1}, Denoiser::Use::kLive);
  denoiser.set_reduction(18, false);
  std::vector<float> hiss = white_noise(480000, 3, kHissRms);
  denoiser.process(hiss);
  EXPECT_NEAR(hiss_db(std::span(hiss).subspan(96000, 48000)), -18, 1);
  EXPECT_NEAR(hiss_db(std::span(hiss).last(48000)), -18, 1);
}

TEST(NoiseSample, OneThatIsShortOrSilentIsNamed) {
  EXPECT_CONTAINS(error_from([] { noise_of_sample({48000, 1}, white_noise(4800, 1)); }), "too short");
  EXPECT_CONTAINS(error_from([] { noise_of_sample({48000, 1}, std::vector<float>(48000)); }), "silent");
}

TEST(NoiseFinder, ReadsTheNoiseOfAPause) {
  const std::vector<float> sound =
      joined(sine(440, -20, 2), joined(std::vector<float>(48000), sine(660, -20, 2)));
  const NoiseProfile noise =
      noise_found_in(mixed(sound, white_noise(sound.size(), 4, kHissRms))).value_or(NoiseProfile());
  double power = 0;
  for (const float density : noise.power) power += density * 48000.0 / noise.power.size();
  EXPECT_NEAR(decibels(std::sqrt(power) / kHissRms), 0, 0.5);
}

TEST(NoiseFinder, TakesNeitherASoftNoteNorADroneForNoise) {
  const std::vector<float> notes = joined(sine(440, -20, 2), joined(sine(550, -45, 2), sine(660, -20, 2)));
  EXPECT_FALSE(noise_found_in(mixed(notes, white_noise(notes.size(), 4, 1e-4F))));
  EXPECT_FALSE(noise_found_in(sine(440, -20, 3)));
  EXPECT_FALSE(noise_found_in(std::vector<float>(48000)));
}

}  // namespace
}  // namespace twiddle::test
