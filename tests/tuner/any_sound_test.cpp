#include <gtest/gtest.h>

#include "support/awkward_sounds.h"
#include "tuner/pitch_tracker.h"
#include "tuner/string_fit.h"

namespace twiddle::test {
namespace {

/// Also expects every reading to be finite and in range.
std::vector<PitchReading> sound_readings(const std::vector<float>& frames, StreamFormat format,
                                         double clock_ppm = 0) {
  std::vector<PitchReading> readings;
  PitchTracker tracker(format, clock_ppm);
  in_random_blocks(frames, format.channels, 1, [&](std::span<const float> block) {
    tracker.push(block, [&](const PitchReading& reading) { readings.push_back(reading); });
  });
  EXPECT_EQ(readings.size(), frames.size() / format.channels / std::lround(format.rate_hz / 100));
  for (const PitchReading& reading : readings) {
    EXPECT_TRUE(std::isfinite(reading.turns));
    if (!reading.pitch) continue;
    const PitchMeasurement& pitch = *reading.pitch;
    EXPECT_GE(pitch.frequency_hz, kLowestPitchHz);
    EXPECT_LE(pitch.frequency_hz, std::min(kHighestPitchHz, format.rate_hz / 2));
    EXPECT_TRUE(
        std::isfinite(pitch.amplitude + pitch.inharmonicity.value_or(0) + pitch.phase_turns.value_or(0)));
  }
  return readings;
}

/// It must be followed until it has passed `last_hz`, and then end.
void expect_note_to_end(const Glide& glide, double last_hz, double rate_hz) {
  const std::vector<PitchReading> readings = sound_readings(glide.samples(rate_hz), {rate_hz, 1});
  for (const PitchReading& reading : readings) {
    // A reading is of the middle of its window: seven periods, or 0.13 s.
    const double lag_seconds = std::max(3.6 / glide.hz_at(reading.time_seconds), 0.065);
    const double hz = glide.hz_at(reading.time_seconds - lag_seconds);
    if (reading.time_seconds < 0.5 || (hz - last_hz) * (glide.from_hz - last_hz) < 0) continue;
    ASSERT_TRUE(reading.pitch) << hz;
    ASSERT_NEAR(1200 * std::log2(reading.pitch->frequency_hz / hz), 0, 15) << hz;
  }
  EXPECT_FALSE(readings.back().pitch);
}

TEST(TunerOnAnySound, AStringLetDownIsFollowedToA0AndEnds) {
  for (const double rate_hz : {1000, 11025, 48000}) {
    SCOPED_TRACE(rate_hz);
    expect_note_to_end({40, 18, 3, rate_hz == 11025 ? 5 : 1}, 27, rate_hz);
  }
}

TEST(TunerOnAnySound, AWhistleIsFollowedToC8AndEnds) {
  for (const double rate_hz : {11025, 44100}) {
    SCOPED_TRACE(rate_hz);
    expect_note_to_end({3900, 5400, 1.5}, 4200, rate_hz);
  }
}

TEST(TunerOnAnySound, AGlideUpToHalfTheRateEnds) {
  for (const double rate_hz : {1000, 3363, 8000}) {
    SCOPED_TRACE(rate_hz);
    expect_note_to_end({0.36 * rate_hz, 0.5 * rate_hz, 2}, 0.45 * rate_hz, rate_hz);
  }
}

TEST(TunerOnAnySound, AfterAnythingANoteReadsTrueAndSilenceReadsNothingAtEveryRate) {
  for (const int rate : kAwkwardRatesHz) {
    SCOPED_TRACE(rate);
    const double rate_hz = rate;
    // The silence lets the offset filter forget samples of 1e10.
    std::vector<float> sound =
        joined(awkward_sound(rate_hz, rate < 20000 ? 3 : 0.4, rate), std::vector<float>(rate / 2));
    const size_t silent_hop = sound.size() / std::lround(rate_hz / 100) - 1;
    sound = joined(sound, Glide{146.83, 146.83, 0.3, 2}.samples(rate_hz));
    const double clock_ppm = rate % 2 == 0 ? 2000 : -2000;
    const std::vector<PitchReading> readings =
        rate < 20000 ? sound_readings(stereo(sound, sound), {rate_hz, 2}, clock_ppm)
                     : sound_readings(sound, {rate_hz, 1}, clock_ppm);
    EXPECT_FALSE(readings[silent_hop].pitch);
    ASSERT_TRUE(readings.back().pitch);
    EXPECT_NEAR(1200 * std::log2(readings.back().pitch->frequency_hz / 146.83 / (1 + clock_ppm / 1e6)), 0,
                0.1);
  }
}

TEST(TunerOnAnySound, ASampleThatIsNoNumberDoesNotDeafenIt) {
  for (const float broken : {NAN, INFINITY}) {
    std::vector<float> sound = sine(220, -12, 0.8, 8000);
    sound[800] = broken;
    const std::optional<PitchMeasurement> last = sound_readings(sound, {8000, 1}).back().pitch;
    EXPECT_NEAR(1200 * std::log2(last.value_or(PitchMeasurement{}).frequency_hz / 220), 0, 0.1) << broken;
  }
}

TEST(TunerOnAnySound, ThePartialMeterStaysWithinTheSoundThatItIsGiven) {
  PartialMeter meter(8000);
  for (const double seconds : {0.0, 0.004, 0.1, 0.25, 0.36}) {
    const std::vector<float> sound = sine(20, -6, seconds, 8000);
    const std::optional<PitchMeasurement> measured = meter.measure(sound, 20, 10);
    if (seconds >= 0.25) {
      EXPECT_NEAR(1200 * std::log2(measured.value_or(PitchMeasurement{}).frequency_hz / 20), 0, 1) << seconds;
    }
  }
}

TEST(TunerOnAnySound, PartialsOfNoWeightLeaveTheFitFinite) {
  StringFit fit(100);
  fit.add(1, 100, 0);
  fit.add(2, 200, 1e-30);
  fit.add(3, 300, 1);
  EXPECT_NEAR(fit.partial_hz(1), 100, 1e-9);
}

}  // namespace
}  // namespace twiddle::test
