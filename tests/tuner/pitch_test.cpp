#include <gtest/gtest.h>

#include "model/tuner_state.h"
#include "support/signals.h"
#include "tuner/pitch_tracker.h"

namespace twiddle::test {
namespace {

struct Note {
  double hz = 110;
  std::vector<double> partials{1, 0.5, 0.33, 0.25, 0.2, 0.16, 0.14, 0.12};
  double stiffness = 0;
  double vibrato_cents = 0;
  double decay_per_second = 0.5;
  double seconds = 0.9;

  std::vector<float> samples(double rate_hz = 48000) const {
    std::vector<float> out(std::lround(seconds * rate_hz));
    double turns = 0;
    for (size_t i = 0; i < out.size(); ++i) {
      turns += hz * std::exp2(vibrato_cents * std::sin(kTurn * 5.5 * i / rate_hz) / 1200) / rate_hz;
      for (size_t n = 1; n <= partials.size(); ++n) {
        const double ratio = n * std::sqrt((1 + stiffness * n * n) / (1 + stiffness));
        if (ratio * hz < 0.45 * rate_hz)
          out[i] += 0.2 * partials[n - 1] * std::exp(-decay_per_second * i / rate_hz) *
                    std::sin(kTurn * ratio * turns + n * n);
      }
    }
    return out;
  }
};

std::vector<PitchReading> track(const std::vector<float>& samples, double rate_hz = 48000,
                                double clock_ppm = 0) {
  std::vector<PitchReading> readings;
  PitchTracker({rate_hz, 1}, clock_ppm).push(samples, [&](const PitchReading& reading) {
    readings.push_back(reading);
  });
  return readings;
}

/// A missing reading counts as an octave.
double worst_cents(const std::vector<PitchReading>& readings, double hz, double from_seconds) {
  double worst = 0;
  for (const PitchReading& reading : readings) {
    if (reading.time_seconds >= from_seconds)
      worst = std::max(worst,
                       reading.pitch ? std::abs(1200 * std::log2(reading.pitch->frequency_hz / hz)) : 1200);
  }
  return worst;
}

TEST(Pitch, SinesReadToAHundredthOfACentAtAnyRate) {
  for (const auto& [hz, rate_hz] :
       {std::pair(27.5, 44100), {61.3, 8000}, {440.7, 22050}, {1234.5, 192000}, {4186.0, 48000}}) {
    EXPECT_LT(worst_cents(track(sine(hz, -12, 0.8, rate_hz), rate_hz), hz, 0.6), 0.01) << hz;
  }
}

TEST(Pitch, StiffStringsReadTheirFirstPartialAndInharmonicity) {
  for (const auto& [hz, stiffness] : {std::pair(29.1, 2e-4), {220.0, 3e-4}, {1046.5, 2.5e-3}}) {
    const std::vector<PitchReading> readings = track(Note{.hz = hz, .stiffness = stiffness}.samples());
    ASSERT_LT(worst_cents(readings, hz, 0.6), 0.1) << hz;
    EXPECT_NEAR(readings.back().pitch->inharmonicity.value_or(0), stiffness, 0.05 * stiffness);
  }
}

TEST(Pitch, WeakAndMissingPartialsDoNotChangeTheNote) {
  for (const std::vector<double>& partials : {std::vector{0.0, 1.0, 0.7, 0.5, 0.3},
                                              {0.02, 1, 0.2, 0.5, 0.1},
                                              {0, 0, 1, 1, 1, 0.5},
                                              {1, 0, 0.8, 0, 0.6, 0, 0.3}}) {
    EXPECT_LT(worst_cents(track(Note{41.2, partials, 1e-4}.samples()), 41.2, 0.5), 0.2)
        << partials[0] << " " << partials[1];
  }
}

TEST(Pitch, FollowsVibratoWithoutLosingTheNote) {
  const double worst = worst_cents(track(Note{.hz = 660, .vibrato_cents = 50}.samples()), 660, 0.15);
  EXPECT_GT(worst, 35);
  EXPECT_LT(worst, 55);
}

TEST(Pitch, HumIsNoNoteAndDoesNotPullOne) {
  const std::vector<float> hum = Note{50, {0.05, 0.02, 0.03}, 0, 0, 0, 1.4}.samples();
  const std::vector<PitchReading> readings =
      track(mixed(hum, joined(std::vector<float>(24000), Note{.hz = 55}.samples())));
  EXPECT_FALSE(readings[45].pitch);
  EXPECT_LT(worst_cents(readings, 55, 1), 1);
}

TEST(Pitch, TakesTheNewStringWhileAnotherRingsOn) {
  for (const double hz : {110.0, 164.8, 246.9, 329.6}) {
    const std::vector<float> both = mixed(Note{.hz = 82.41, .decay_per_second = 2, .seconds = 1.7}.samples(),
                                          joined(std::vector<float>(38400), Note{.hz = hz}.samples()));
    EXPECT_LT(worst_cents(track(both), hz, 1.05), 5) << hz;
  }
}

TEST(Pitch, FollowsASlurByAnyInterval) {
  for (const double hz : {110.0, 233.1, 246.9, 330.0, 440.0}) {
    const std::vector<float> slur = joined(Note{.hz = 220, .decay_per_second = 0}.samples(),
                                           Note{.hz = hz, .decay_per_second = 0}.samples());
    EXPECT_LT(worst_cents(track(slur), hz, 1.25), 1) << hz;
  }
}

TEST(Pitch, NoiseShowsNothingAndAFaintNoteSaysSo) {
  std::vector<float> rumble = white_noise(144000, 1, 0.01F);
  for (size_t n = 1; n < rumble.size(); ++n) rumble[n] += 0.995F * rumble[n - 1];
  for (const PitchReading& reading : track(joined(white_noise(96000, 2), rumble)))
    ASSERT_FALSE(reading.pitch) << reading.time_seconds;
  EXPECT_TRUE(track(sine(440, -90, 1)).back().is_too_quiet);
}

TEST(Pitch, AHundredPpmIsPoint17Cent) {
  EXPECT_NEAR(worst_cents(track(sine(440, -12, 0.5), 48000, 100), 440, 0.4), 0.173, 0.002);
}

TEST(TunerState, MarksAStringThatStaysInTuneAndDriftsTheStrobeByTheBeat) {
  const TunePreferences guitar{.instrument = "guitar"};
  TunerState tuner;
  const std::vector<PitchReading> flat = track(sine(109, -12, 1.5));
  tuner.update(std::span(flat).first(50), guitar);
  const double turns_before = tuner.strobe_turns;
  tuner.update(std::span(flat).subspan(50), guitar);
  EXPECT_NEAR(tuner.strobe_turns - turns_before, -1, 0.01);
  EXPECT_NEAR(tuner.cents(), -15.81, 0.01);
  EXPECT_TRUE(tuner.done_strings.empty());
  tuner.update(track(sine(110, -12, 1.5)), guitar);
  EXPECT_EQ(tuner.done_strings, std::set<size_t>{1});
}

}  // namespace
}  // namespace twiddle::test
