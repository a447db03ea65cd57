#include <gtest/gtest.h>

#include "tuner/made_notes.h"

namespace twiddle::test {
namespace {

std::vector<float> in_a_room(const std::vector<float>& sound, double noise_db = -75) {
  return mixed(white_noise(sound.size(), 1, std::pow(10, noise_db / 20)), sound);
}

/// Its first harmonic is 14 dB under `gain_db`.
std::vector<float> hum(double hz, double gain_db, double seconds) {
  return scaled(Note{.hz = hz, .decay_per_second = 0, .seconds = seconds}.samples(), gain_db);
}

std::vector<float> pluck(double note, double seconds) {
  return Note{.hz = hz_of(note), .stiffness = 5e-5, .decay_per_second = 1, .seconds = seconds}.samples();
}

double share_shown(const std::vector<PitchReading>& readings) {
  return 1.0 *
         std::ranges::count_if(readings,
                               [](const PitchReading& reading) { return reading.pitch.has_value(); }) /
         readings.size();
}

TEST(TunerScenes, ASofterPluckTakesOverFromAStringThatRingsOn) {
  for (const auto& [first, second] :
       {std::pair(40, 45), {45, 40}, {55, 59}, {64, 59}, {40, 52}, {40, 59}, {40, 64}, {64, 40}, {60, 61}}) {
    const auto both = mixed(pluck(first, 1.4), after(0.7, scaled(pluck(second - 0.12, 0.7), -10)));
    EXPECT_LT(worst_cents(track(in_a_room(both)), hz_of(second - 0.12), 0.95), 25) << first << " " << second;
  }
}

TEST(TunerScenes, ASlurOfAnySizeIsFollowedWithin70Milliseconds) {
  const std::vector<int> notes{57, 58, 60, 72, 60, 67, 66, 64, 52, 64, 65, 64};
  std::vector<float> phrase(6000 * notes.size());
  double turns = 0;
  for (size_t n = 0; n < phrase.size(); ++n) {
    turns += hz_of(notes[n / 6000]) / 48000;
    for (int k = 1; k <= 6; ++k) phrase[n] += 0.1 * std::sin(kTurn * k * turns) / k;
  }
  for (const PitchReading& reading : track(in_a_room(phrase))) {
    const double place = 8 * reading.time_seconds - 1e-6;
    if (std::fmod(place, 1) < 0.07 * 8) continue;
    EXPECT_LT(worst_cents({reading}, hz_of(notes[static_cast<size_t>(place)]), 0), 30)
        << reading.time_seconds;
  }
}

TEST(TunerScenes, AStringThatIsPluckedAgainKeepsItsOctave) {
  Note dull{82.4, {1, 0.1, 0.3}, 1e-4, 0, 0.3, 0.7};
  Note bright = dull;
  bright.partials = {1, 1, 0.3, 0.6, 0.1, 0.4, 0.1, 0.3, 0.1, 0.2, 0.1, 0.2};
  EXPECT_LT(worst_cents(track(in_a_room(joined(dull.samples(), bright.samples()))), 82.4, 0.9), 1);
}

TEST(TunerScenes, AMelodyOverADroneMayLandOnItsTwelfth) {
  const auto melody = after(0.5, joined(hum(hz_of(67), 0, 0.6), hum(hz_of(69), 0, 0.6)));
  EXPECT_LT(worst_cents(track(in_a_room(mixed(melody, hum(hz_of(50), -10, 1.7)))), hz_of(69), 1.3), 5);
}

TEST(TunerScenes, AnOvertoneThatSwellsIsNoNewNote) {
  std::vector<float> swell = sine(660, -14, 1.2);
  for (size_t n = 0; n < swell.size(); ++n) swell[n] *= std::clamp(n / 9600.0 - 3, 0.0, 1.0);
  EXPECT_LT(worst_cents(track(in_a_room(mixed(hum(220, 0, 1.2), swell))), 220, 0.1), 1);
}

TEST(TunerScenes, ALowAttackWithAWeakFirstPartialNeverShowsItsOctave) {
  for (const double hz : {41.2, 55.0, 82.4}) {
    const auto readings =
        track(in_a_room(after(0.1, Note{hz, {0.15, 1, 0.2, 0.3, 0.1}, 0, 0, 1, 0.4}.samples())));
    for (const PitchReading& reading : readings) {
      if (reading.pitch) {
        EXPECT_LT(worst_cents({reading}, hz, 0), 50) << hz << " at " << reading.time_seconds;
      }
    }
    EXPECT_TRUE(readings.back().pitch);
  }
}

TEST(TunerScenes, HumIsNoNoteAndSaysSoHoweverFaint) {
  for (const auto& [hz, gain_db] : {std::pair(50.03, -20), {59.98, -45}, {49.97, -62}}) {
    const auto readings = track(in_a_room(hum(hz, gain_db, 2.5)));
    EXPECT_EQ(share_shown(readings), 0) << hz;
    EXPECT_EQ(readings.back().hindrance, Hindrance::kOnlyHum) << hz;
  }
}

TEST(TunerScenes, HumThatIsPluggedInOrOutIsSoonGone) {
  const auto readings = track(in_a_room(joined(after(0.5, hum(50, -25, 3)), std::vector<float>(48000))));
  EXPECT_EQ(share_shown({readings.begin() + 270, readings.end()}), 0);
}

TEST(TunerScenes, HumStaysHumWhenTheGainIsTurnedUp) {
  EXPECT_LT(share_shown(track(in_a_room(joined(hum(50, -35, 2), hum(50, -25, 1.5))))), 0.02);
}

TEST(TunerScenes, AStringAt50HzAndSoftTonesOnMultiplesOfItAreNotes) {
  EXPECT_LT(worst_cents(track(in_a_room(after(0.3, scaled(Note{.hz = 50, .seconds = 2.5}.samples(), -20)))),
                        50, 0.7),
            1);
  for (const double hz : {98, 150, 1000})
    EXPECT_LT(worst_cents(track(in_a_room(sine(hz, -35, 2.5))), hz, 0.5), 1) << hz;
}

TEST(TunerScenes, HumDoesNotPullABassString) {
  for (const auto& [mains_hz, note] : {std::pair(50.02, 28), {50.02, 33}, {59.97, 33}}) {
    const auto sound = mixed(hum(mains_hz, -20, 3.2), after(2, pluck(note, 1.2)));
    EXPECT_LT(worst_cents(track(in_a_room(sound)), hz_of(note), 2.4), 1) << mains_hz << " " << note;
  }
}

TEST(TunerScenes, TheInputWhereNotesArePlayedWinsOverALouderOne) {
  const auto string = in_a_room(after(0.6, scaled(pluck(50, 0.8), -20)));
  for (const auto& other : {hum(50, -12, 1.4), white_noise(string.size(), 2, 0.03F)}) {
    std::vector<PitchReading> readings;
    PitchTracker({48000, 2}, 0).push(stereo(other, string), [&](const PitchReading& reading) {
      readings.push_back(reading);
    });
    EXPECT_LT(worst_cents(readings, hz_of(50), 0.85), 1);
  }
}

TEST(TunerScenes, AClusterAndAnOverloadAreNamed) {
  std::vector<float> cluster(48000);
  for (const double note : {60.0, 61.4, 63.1, 66.3, 68.0})
    cluster = mixed(cluster, scaled(pluck(note, 1), -10));
  EXPECT_EQ(track(in_a_room(cluster)).back().hindrance, Hindrance::kSeveralNotes);
  std::vector<float> overload = white_noise(48000, 3, 1);
  for (float& sample : overload) sample = std::clamp(sample, -1.0F, 1.0F);
  EXPECT_EQ(track(overload).back().hindrance, Hindrance::kClipping);
}

}  // namespace
}  // namespace twiddle::test
