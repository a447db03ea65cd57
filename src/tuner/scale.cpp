#include "tuner/scale.h"

#include "dsp/units.h"

namespace twiddle {
namespace {

double ratio_cents(double ratio) {
  return cents_between(1, ratio);
}

/// From how much each fifth is narrower than pure, round the circle: C-G, G-D, D-A … B♭-F.
std::vector<double> from_fifths(const std::array<double, 11>& narrowed_cents) {
  std::vector<double> cents(12, 1200);
  double pitch = 0;
  for (size_t i = 0; i < narrowed_cents.size(); ++i) {
    pitch = std::fmod(pitch + ratio_cents(1.5) - narrowed_cents[i], 1200);
    cents[(7 * (i + 1)) % 12 - 1] = pitch;
  }
  return cents;
}

std::vector<double> temperament_cents(Temperament temperament) {
  const double comma = 12 * ratio_cents(1.5) - 8400;  // Pythagoras's: what twelve fifths overshoot by.
  const double quarter = ratio_cents(81.0 / 80) / 4;  // Of the syntonic comma.
  const double sixth = comma / 6;
  switch (temperament) {
    case Temperament::kJust: {
      std::vector<double> cents{16.0 / 15, 9.0 / 8, 6.0 / 5, 5.0 / 4, 4.0 / 3,  45.0 / 32,
                                3.0 / 2,   8.0 / 5, 5.0 / 3, 9.0 / 5, 15.0 / 8, 2};
      for (double& value : cents) value = ratio_cents(value);
      return cents;
    }
    // In these two the wolf lies between G♯ and E♭.
    case Temperament::kPythagorean: return from_fifths({0, 0, 0, 0, 0, 0, 0, 0, comma, 0, 0});
    case Temperament::kMeantone:
      return from_fifths({quarter, quarter, quarter, quarter, quarter, quarter, quarter, quarter,
                          comma - 11 * quarter, quarter, quarter});
    case Temperament::kWerckmeister:
      return from_fifths({comma / 4, comma / 4, comma / 4, 0, 0, comma / 4, 0, 0, 0, 0, 0});
    case Temperament::kKirnberger:
      return from_fifths({quarter, quarter, quarter, quarter, 0, 0, comma - 4 * quarter, 0, 0, 0, 0});
    case Temperament::kVallotti: return from_fifths({sixth, sixth, sixth, sixth, sixth, 0, 0, 0, 0, 0, 0});
    case Temperament::kEqual: break;
  }
  return {100, 200, 300, 400, 500, 600, 700, 800, 900, 1000, 1100, 1200};
}

}  // namespace

Scale scale_of(Temperament temperament) {
  return {name_of(temperament, kTemperaments).label, temperament_cents(temperament)};
}

}  // namespace twiddle
