#include "measure/made_takes.h"

namespace twiddle::test {
namespace {

TEST(SweepSignal, FadesInAndOutAndIsTheSameAtEveryRate) {
  const std::vector<float> at_48 = sweep_signal(48000, -6);
  const std::vector<float> at_96 = sweep_signal(96000, -6);
  EXPECT_NEAR(at_48.size() / 48000.0, sweep_seconds(), 1e-4);
  EXPECT_NEAR(decibels(std::ranges::max(at_48)), -6, 0.001);
  EXPECT_LT(decibels(relative_error(channel_of(at_96, 0, 2), at_48)), -100);
  EXPECT_LT(loudest_click_db(std::span(at_48).first(28000)), -100);
  EXPECT_LT(loudest_click_db(std::span(at_48).subspan(42000, 60000)), -100);
  EXPECT_EQ(at_48.back(), 0);
}

TEST(TakeOfSweep, AWireReadsZeroFrom20HzTo20kHz) {
  const Take take = take_of_sweep(sweep_signal(44100, -20), 44100, {.sweep_level_db = -20});
  EXPECT_EQ(doubts_of(take), "");
  EXPECT_EQ(take.rows.front().frequency_hz, 20);
  EXPECT_EQ(take.rows.back().frequency_hz, 20000);
  for (const ResponseRow& row : take.rows) {
    EXPECT_NEAR(or_nan(row.level_db), 0, 0.01) << row.frequency_hz;
    EXPECT_NEAR(or_nan(row.phase_deg), 0, 0.5) << row.frequency_hz;
    EXPECT_FALSE(row.thd_percent) << row.frequency_hz;
  }
  for (const double hz : {20, 1000, 20000})
    EXPECT_NEAR(decibels(std::abs(response_at(take.impulse_response, hz, 44100))), 0, 0.02) << hz;
}

TEST(TakeOfSweep, FollowsDeepCutsInLevelAndPhase) {
  const MadeFilter cut = MadeFilter::peak(60, -30, 4);
  const MadeFilter boost = MadeFilter::peak(200, 6, 8);
  const Take take = take_of_sweep(boost(cut(on_tape(sweep_signal(kTakeRateHz), 0))), kTakeRateHz);
  EXPECT_EQ(doubts_of(take), "");
  for (const ResponseRow& row : take.rows) {
    if (row.frequency_hz > 7000) break;
    const std::complex<double> wanted = cut.at(row.frequency_hz) * boost.at(row.frequency_hz);
    EXPECT_NEAR(or_nan(row.level_db), decibels(std::abs(wanted)), std::abs(wanted) < 0.1 ? 0.3 : 0.05)
        << row.frequency_hz;
    EXPECT_NEAR(or_nan(row.phase_deg), std::arg(wanted) * 360 / kTurn, 3) << row.frequency_hz;
  }
  EXPECT_FALSE(row_near(take, 8000).level_db);
  EXPECT_FALSE(row_near(take, 8000).noise_db);
}

TEST(TakeOfSweep, TakesAFilterOfLinearPhaseForNoFault) {
  const auto cuts = [](std::vector<float> sound) {
    sound = MadeFilter::peak(60, -5, 4)(MadeFilter::peak(400, -5, 10)(sound));
    std::ranges::reverse(sound);
    return sound;
  };
  const Take take = take_of_sweep(cuts(cuts(on_tape(sweep_signal(kTakeRateHz), 0))), kTakeRateHz);
  EXPECT_EQ(doubts_of(take), "");
  EXPECT_NEAR(or_nan(row_near(take, 60).level_db), -10, 0.1);
}

TEST(TakeOfSweep, ReadsARoomInNoiseOnAnotherClock) {
  const MadeRoom room(1);
  const std::vector<float> tape = on_tape(room(sweep_signal(kTakeRateHz)), 0.002F);
  for (const double ppm : {0, -2000, 700}) {
    // The same samples, from a recorder whose true rate is that much above the one it names.
    const Take take = take_of_sweep(tape, kTakeRateHz / (1 + ppm / 1e6));
    EXPECT_EQ(doubts_of(take), "");
    EXPECT_NEAR(or_nan(take.drift_ppm), ppm, 0.5);
    for (const ResponseRow& row : take.rows) {
      const double wanted_db = room.level_db(row.frequency_hz);
      if (row.frequency_hz > 7000 || wanted_db < -12) continue;
      EXPECT_NEAR(or_nan(row.level_db), wanted_db, 0.15) << row.frequency_hz;
      EXPECT_FALSE(row.thd_percent) << row.frequency_hz;
    }
  }
}

TEST(TakeOfSweep, FindsOneOfTwoSweepsAmongKnocksAfterASwallowedStart) {
  std::vector<float> played = sweep_signal(kTakeRateHz);
  std::fill_n(played.begin(), take_frames(0.5), 0);
  std::vector<float> before(take_frames(23));
  std::ranges::copy(white_noise(2000, 2, 0.3F), before.begin() + 90000);
  const Take take = take_of_sweep(on_tape(joined(joined(before, played), played)), kTakeRateHz);
  EXPECT_EQ(doubts_of(take), "");
  for (const double hz : {20, 300, 7000}) EXPECT_NEAR(or_nan(row_near(take, hz).level_db), 0, 0.02);
}

TEST(TakeOfSweep, ASubwooferHasNoDriftAndNoTreble) {
  const MadeFilter low = MadeFilter::pass(80, true);
  const Take take = take_of_sweep(on_tape(low(low(sweep_signal(kTakeRateHz))), 0.001F), kTakeRateHz);
  EXPECT_EQ(doubts_of(take), "");
  EXPECT_FALSE(take.drift_ppm);
  for (const ResponseRow& row : take.rows) {
    if (row.frequency_hz < 120) {
      EXPECT_NEAR(or_nan(row.level_db), decibels(std::norm(low.at(row.frequency_hz))), 0.1);
    } else if (row.frequency_hz > 1000) {
      EXPECT_FALSE(row.level_db) << row.frequency_hz;
    }
  }
}

TEST(TakeOfSweep, TheNoiseColumnIsTheNoiseOverTheSweep) {
  constexpr double kNoiseRms = 0.01;
  constexpr double kWindowSeconds = 0.3;  // For a wire, give or take a third.
  const std::vector<float> played = sweep_signal(kTakeRateHz);
  const Take take = take_of_sweep(on_tape(played, kNoiseRms), kTakeRateHz);
  for (const double hz : {400, 7000}) {
    const double ratio =
        kNoiseRms * kNoiseRms * take_frames(kWindowSeconds) / std::norm(response_at(played, hz, kTakeRateHz));
    EXPECT_NEAR(or_nan(row_near(take, hz).noise_db), 10 * std::log10(ratio), 2) << hz;
  }
}

TEST(TakeOfSweep, PutsDistortionInTheRowOfItsFundamental) {
  std::vector<float> heard = sweep_signal(48000, -6.0206);
  for (float& x : heard) x += 0.08F * x * x + 0.16F * x * x * x;  // A second of 2%, and a third of 1%.
  const Take take = take_of_sweep(heard, 48000, {.sweep_level_db = -6.0206});
  for (const double hz : {50, 1000, 6000})
    EXPECT_NEAR(or_nan(row_near(take, hz).thd_percent), std::hypot(2, 1) / 1.03, 0.05) << hz;
  EXPECT_NEAR(or_nan(row_near(take, 7500).thd_percent), 2 / 1.03, 0.05);
  EXPECT_FALSE(row_near(take, 11000).thd_percent);
}

TEST(TakeOfImpulse, SmoothsInPowerAndTakesOutDelayAndMicrophone) {
  std::vector<float> comb(4000);
  comb[1000] = -1;
  comb[1480] = 0.5F;
  const Take fine = take_of_impulse(comb, 48000);
  const double hz = row_near(fine, 130).frequency_hz;
  const std::complex<double> wanted = response_at(std::span(comb).subspan(1000), hz);
  EXPECT_NEAR(or_nan(row_near(fine, hz).level_db), decibels(std::abs(wanted)), 0.01);
  EXPECT_NEAR(or_nan(row_near(fine, hz).phase_deg), std::arg(wanted) * 360 / kTurn, 0.1);
  EXPECT_NEAR(fine.impulse_response.size(), 3000 + 240, 1);

  const Take broad = take_of_impulse(comb, 48000, {.microphone = {{1000, 2}}, .smoothing_per_octave = 1});
  EXPECT_NEAR(or_nan(row_near(broad, 8000).level_db), 10 * std::log10(1.25) - 2, 0.03);
  EXPECT_NEAR(or_nan(third_octave_rows(fine.rows).at(27).level_db), 10 * std::log10(1.25), 0.2);
}

TEST(TakeOfImpulse, DoubtsWhatDoesNotDieAway) {
  EXPECT_CONTAINS(doubts_of(take_of_impulse(white_noise(16000, 1), kTakeRateHz)), "does not die away");
  EXPECT_THROW(take_of_impulse(std::vector<float>(100), kTakeRateHz), UselessTake);
}

}  // namespace
}  // namespace twiddle::test
