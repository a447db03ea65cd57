#include "tuner/tuning.h"

#include <gtest/gtest.h>

#include <cmath>

#include "formats/scala.h"
#include "support/scratch.h"

namespace twiddle::test {
namespace {

TEST(Tuning, TemperamentsHaveTheirPublishedCents) {
  const std::vector<std::pair<Temperament, std::vector<double>>> tables{
      {Temperament::kJust, {111.7, 203.9, 315.6, 386.3, 498.0, 590.2, 702.0, 813.7, 884.4, 1017.6, 1088.3}},
      {Temperament::kPythagorean,
       {113.7, 203.9, 294.1, 407.8, 498.0, 611.7, 702.0, 815.6, 905.9, 996.1, 1109.8}},
      {Temperament::kMeantone,
       {76.0, 193.2, 310.3, 386.3, 503.4, 579.5, 696.6, 772.6, 889.7, 1006.8, 1082.9}},
      {Temperament::kWerckmeister,
       {90.2, 192.2, 294.1, 390.2, 498.0, 588.3, 696.1, 792.2, 888.3, 996.1, 1092.2}},
      {Temperament::kKirnberger,
       {90.2, 193.2, 294.1, 386.3, 498.0, 590.2, 696.6, 792.2, 889.7, 996.1, 1088.3}},
      {Temperament::kVallotti,
       {94.1, 196.1, 298.0, 392.2, 502.0, 592.2, 698.0, 796.1, 894.1, 1000.0, 1090.2}}};
  for (const auto& [temperament, cents] : tables) {
    const Tuning on_d{.a4_hz = 415, .scale = scale_of(temperament), .root = 2};
    EXPECT_NEAR(on_d.target_of(kNoteA4).frequency_hz, 415, 1e-9);
    for (int step = 1; step < 12; ++step) {
      EXPECT_NEAR(1200 * std::log2(on_d.target_of(50 + step).frequency_hz / on_d.target_of(50).frequency_hz),
                  cents[step - 1], 0.06)
          << on_d.scale.name << step;
    }
  }
}

TEST(Tuning, TranspositionChangesTheNameAndNotThePitch) {
  const Target target = Tuning{.transposition = 2}.nearest_target(415);
  EXPECT_EQ(name_note(target.note, Spelling::kSolfegeFlats).shown(), "Si♭4");
  EXPECT_NEAR(target.frequency_hz, 415.305, 0.001);
}

TEST(Scala, TakesAnyCountOrderAndPeriod) {
  const Tuning tuning{
      .scale = parse_scala("! a.scl\r\n\r\n 3\r\n 1200,0 cents\r\n 3/2 fifth\r\n 3\r\n", "a.scl"), .root = 9};
  for (const double hz : {440.0, 660.0, 880.0, 1320.0, 1980.0, 220.0})
    EXPECT_NEAR(tuning.nearest_target(hz * 1.02).frequency_hz, hz, 1e-6);
}

TEST(Scala, ABadFileNamesItsLine) {
  for (const char* text : {"!\nx\n2\n3/0\n2/1", "!\nx\n2\nfifth\n2/1", "!\nx\n2\n3/2", "!\nx\n1\n1/1"}) {
    EXPECT_CONTAINS(error_from([&] { parse_scala(text, "a.scl"); }), "a.scl:4: ");
  }
}

}  // namespace
}  // namespace twiddle::test
