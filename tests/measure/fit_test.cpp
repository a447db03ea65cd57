#include "measure/fit.h"

#include <gtest/gtest.h>

#include "measure/curves.h"
#include "support/made_curves.h"
#include "support/scratch.h"

namespace twiddle::test {
namespace {

/// Hasty, since the sanitizers make a careful one slow.
Fit quick_fit(const GainPoints& measured, FitSettings settings = {}, const GainPoints& target = {}) {
  settings.is_hasty = true;
  return fit_eq({&measured, 1}, target, settings);
}

struct EqExtent {
  EqExtent(const Fit& fit, double low_hz, double high_hz, double rate_hz = 48000) {
    const GainPoints curve =
        curve_from([&](double hz) { return cookbook_db(fit.bands, hz, rate_hz); }, low_hz, high_hz);
    for (const GainPoint& point : curve) {
      top_db = std::max(top_db, point.gain_db);
      bottom_db = std::min(bottom_db, point.gain_db);
      mean_db += point.gain_db / curve.size();
    }
  }

  double top_db = -1000;
  double bottom_db = 1000;
  double mean_db = 0;
};

TEST(Fit, FindsTheFiltersThatMadeACurve) {
  const std::vector<Band> truth{
      {.type = FilterType::kLowShelf, .frequency_hz = 90, .gain_db = 5, .q = 0.7},
      {.frequency_hz = 700, .gain_db = -4, .q = 2},
      {.frequency_hz = 3000, .gain_db = 8, .q = 4},
      {.type = FilterType::kHighShelf, .frequency_hz = 8000, .gain_db = -3, .q = 0.7}};
  const GainPoints measured = curve_from([&](double hz) { return 80 - cookbook_db(truth, hz); });
  const Fit fit = fit_eq({&measured, 1}, {}, {.kind = FitKind::kExact, .bands = 4});
  ASSERT_EQ(fit.bands.size(), truth.size());
  for (size_t i = 0; i < truth.size(); ++i) {
    EXPECT_EQ(fit.bands[i].type, truth[i].type);
    EXPECT_NEAR(1200 * std::log2(fit.bands[i].frequency_hz / truth[i].frequency_hz), 0, 30);
    EXPECT_NEAR(fit.bands[i].gain_db, truth[i].gain_db, 0.11);
  }
  for (const FitRow& row : fit.rows) {
    EXPECT_NEAR(row.eq_db, cookbook_db(fit.bands, row.frequency_hz), 1e-4);
    EXPECT_NEAR(row.predicted_db, row.measured_db + row.eq_db, 1e-9);
    EXPECT_NEAR(row.predicted_db, row.target_db, 0.15);
  }
}

TEST(Fit, ACurveOnItsTargetNeedsNoFilter) {
  const GainPoints target = HouseCurve{6, -1}.points();
  const Fit fit =
      quick_fit(curve_from([&](double hz) { return 70 + gain_db_at(target, hz); }, 20.6, 19900), {}, target);
  EXPECT_TRUE(fit.preset().steps.empty());
  EXPECT_TRUE(fit.notes.empty());
  EXPECT_NEAR(fit.stray_before_db, 0, 0.01);
}

TEST(Fit, RoundedFiltersObeyTheLimitsAtBothRates) {
  const GainPoints measured = curve_from([](double hz) {
    return bump_db(hz, 50, -14, 1) + bump_db(hz, 400, 9, 0.1) + bump_db(hz, 5000, -12, 0.3) +
           bump_db(hz, 15000, -10, 1);
  });
  for (const auto& kind : kFitKinds) {
    for (const double boost_db : {0.0, 3.33}) {
      const Fit fit =
          quick_fit(measured, {.kind = kind.value, .bands = 5, .max_q = 3.456, .max_boost_db = boost_db});
      EXPECT_LE(fit.bands.size(), 5);
      for (const Band& band : fit.bands) {
        EXPECT_LE(band.q, 3.456);
        EXPECT_EQ(band.gain_db, std::round(10 * band.gain_db) / 10);
      }
      const double top_db = std::max(EqExtent(fit, 1, 22000, 44100).top_db, EqExtent(fit, 1, 23900).top_db);
      EXPECT_LE(top_db, boost_db + 0.001) << kind.key;
      EXPECT_LE(top_db + fit.preamp_db, 0.001) << kind.key;
      EXPECT_GE(std::max(top_db, 0.0) + fit.preamp_db, -0.25) << kind.key;
    }
  }
}

TEST(Fit, LeavesWhatIsOutsideTheRange) {
  for (const auto& kind : kFitKinds) {
    const Fit fit = quick_fit(made_seat(1), {.kind = kind.value, .low_hz = 70, .high_hz = 300});
    EXPECT_LT(cookbook_db(fit.bands, 92), -4) << kind.key;
    for (const EqExtent& outside : {EqExtent(fit, 20, 50), EqExtent(fit, 420, 20000)}) {
      EXPECT_LT(outside.top_db, 0.7) << kind.key;
      EXPECT_GT(outside.bottom_db, -0.7) << kind.key;
    }
  }
}

TEST(Fit, MendsTheBassAtASeatThatItNeverSaw) {
  const std::vector<GainPoints> seats{made_seat(1), made_seat(2), made_seat(3)};
  const Fit fit = fit_eq(seats, {}, {.is_hasty = true});
  const GainPoints before = made_seat(4);
  const GainPoints after =
      curve_from([&](double hz) { return gain_db_at(before, hz) + cookbook_db(fit.bands, hz); });
  EXPECT_LT(stray_db(FitKind::kExact, after, {}, 35, 300),
            0.6 * stray_db(FitKind::kExact, before, {}, 35, 300));
  EXPECT_EQ(fit_eq(seats, {}, {.is_hasty = true}).bands, fit.bands);
}

TEST(Fit, FillsNoNullAndChangesTheTrebleOnlyBroadly) {
  const Fit fit = quick_fit(curve_from([](double hz) {
    return bump_db(hz, 60, 8, 0.2) + bump_db(hz, 120, -25, 0.12) + bump_db(hz, 4000, 6, 0.08);
  }));
  EXPECT_NEAR(cookbook_db(fit.bands, 60), -8, 1);
  EXPECT_LT(cookbook_db(fit.bands, 120), 1);
  EXPECT_GT(cookbook_db(fit.bands, 4000), -1.5);
}

TEST(Fit, BoostsNothingBeyondASpeakersEndsEvenInNoise) {
  const GainPoints measured = curve_from([](double hz) {
    const double speaker = 1 / (1 + std::pow(150 / hz, 8)) / (1 + std::pow(hz / 7000, 12));
    const double rumble = 0.3 * std::pow(20 / hz, 3) + 1e-3;
    return 10 * std::log10(speaker + rumble) + bump_db(hz, 50, 15, 0.05) + bump_db(hz, 1000, -4, 1);
  });
  const Fit fit = quick_fit(measured, {.max_boost_db = 12}, HouseCurve{}.points());
  EXPECT_LT(EqExtent(fit, 10, 110).top_db, 0.5);
  EXPECT_LT(EqExtent(fit, 9000, 20000).top_db, 0.5);
  EXPECT_GT(cookbook_db(fit.bands, 1000), 2);
  EXPECT_NEAR(fit.low_hz, 125, 20);
  EXPECT_NEAR(fit.high_hz, 8000, 800);
}

TEST(Fit, MendsASubwooferAtItsOwnLevel) {
  const Fit fit = quick_fit(curve_from([](double hz) {
    return 10 * std::log10(1 / (1 + std::pow(hz / 120, 8)) + 1e-4) + bump_db(hz, 50, 9, 0.25);
  }));
  EXPECT_NEAR(cookbook_db(fit.bands, 50), -9, 2);
  EXPECT_LT(EqExtent(fit, 170, 20000).top_db, 0.5);
}

TEST(Fit, KeepsTheMidrangeAndTrebleAtTheirLevel) {
  for (const double boost_db : {0.0, 6.0}) {
    const Fit fit = quick_fit(made_seat(5), {.max_boost_db = boost_db}, HouseCurve{8, -1}.points());
    EXPECT_NEAR(EqExtent(fit, 300, 10000).mean_db, 0, 0.5);
  }
}

TEST(Fit, FollowsAHeadphoneCloselyOnlyTo8Kilohertz) {
  const Fit fit =
      quick_fit(curve_from([](double hz) { return bump_db(hz, 5000, 6, 0.3) + bump_db(hz, 14000, 8, 0.1); }),
                {.kind = FitKind::kHeadphones});
  EXPECT_NEAR(cookbook_db(fit.bands, 5000) - cookbook_db(fit.bands, 1000), -6, 0.5);
  EXPECT_GT(cookbook_db(fit.bands, 14000), -2);
}

TEST(Fit, NamesWhatIsWrongWithACurve) {
  const GainPoints narrow = curve_from([](double) { return 0.0; }, 1000, 5000);
  EXPECT_CONTAINS(error_from([] { quick_fit({{20, 0}, {20000, 0}}); }), "only 2 points");
  EXPECT_CONTAINS(error_from([&] { quick_fit(narrow, {.high_hz = 300}); }),
                  "the measurement covers only 1000 to");
  EXPECT_CONTAINS(error_from([&] { quick_fit(made_seat(1), {.high_hz = 300}, narrow); }),
                  "the target covers only");
  EXPECT_CONTAINS(quick_fit(narrow).notes.at(0), "the rest is left as it is");
}

TEST(FitCurves, AreAveragedInPowerUnlessTheirOffsetsDiffer) {
  const auto flat = [](double level_db) { return curve_from([=](double) { return level_db; }); };
  const std::vector<GainPoints> seats = at_one_level(std::vector{flat(70), flat(80), flat(-20)});
  EXPECT_NEAR(gain_db_at(power_mean(seats), 440), 70 + 10 * std::log10(12 / 3.0), 1e-6);
}

TEST(FitCurves, DenseRowsAreAveragedAndNotPicked) {
  GainPoints comb(20000);
  for (size_t i = 0; i < comb.size(); ++i) comb[i] = {i + 1.0, i % 2 == 0 ? 0.0 : -100.0};
  const GainPoints mean = power_mean({&comb, 1});
  EXPECT_NEAR(48 * std::log2(mean[1].frequency_hz / mean[0].frequency_hz), 1, 1e-9);
  for (const double hz : {5000, 10000, 15000}) EXPECT_NEAR(gain_db_at(mean, hz), -3.01, 0.1);
}

TEST(FitCurves, StrayIsTheRmsOverOctavesWithoutTheOffset) {
  const GainPoints slope = curve_from([](double hz) { return 50 + std::log2(hz); });
  EXPECT_NEAR(stray_db(FitKind::kRoom, slope, {}, 50, 3200), 6 / std::sqrt(12), 0.03);
}

TEST(FitCurves, TheHouseCurveHasItsShelfAndItsTilt) {
  const GainPoints house = HouseCurve{6, -1}.points();
  EXPECT_NEAR(gain_db_at(house, 25), 6, 0.05);
  EXPECT_NEAR(gain_db_at(house, 16000) - gain_db_at(house, 4000), -2, 0.02);
}

}  // namespace
}  // namespace twiddle::test
