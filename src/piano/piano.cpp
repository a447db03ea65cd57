#include "piano/piano.h"

#include <algorithm>

#include "dsp/units.h"
#include "tuner/tuning.h"

namespace twiddle {
namespace {

using ByKey = std::array<double, kPianoKeys>;

/// The model's bass line, the valley, and its treble line.
constexpr std::array<KeyRange, 3> kNeededRanges{{{21, 36, 33}, {37, 59, 45}, {60, 96, 69}}};

/// By an octave's lower note: where 6:3 gives way to 4:2, and 4:2 to 2:1.
constexpr std::array<double, 2> kBassToMiddle{41, 50};
constexpr std::array<double, 2> kMiddleToTreble{63, 79};

/// The share of the stretch that the widest setting adds, and the narrowest takes away.
constexpr double kStretchReach = 0.3;

/// The weight of a change in the curve's bend against an impure octave, both in cents. It evens out single
/// keys, and still follows the steep treble.
constexpr double kSmoothness = 1000;

std::map<int, double> measured_stiffness(const Piano& piano) {
  std::map<int, double> measured;
  for (const auto& [note, key] : piano.keys) {
    if (key.inharmonicity) measured[note] = *key.inharmonicity;
  }
  return measured;
}

/// How much wider than 1200 cents the octave above `key` is, between its first partials.
double octave_stretch_cents(const ByKey& inharmonicities, size_t key) {
  const auto pure = [&](int upper_partial) {
    return cents_between(2 * partial_ratio(upper_partial, inharmonicities[key + 12]),
                         partial_ratio(2 * upper_partial, inharmonicities[key]));
  };
  const auto through = [&](const std::array<double, 2>& notes) {
    return std::clamp((static_cast<double>(key) + kLowestNote - notes[0]) / (notes[1] - notes[0]), 0.0, 1.0);
  };
  return std::lerp(std::lerp(pure(3), pure(2), through(kBassToMiddle)), pure(1), through(kMiddleToTreble));
}

/// Least squares for a value on each key.
class KeyEquations {
public:
  void wish(std::initializer_list<std::pair<size_t, double>> terms, double sum, double weight) {
    for (const auto& [row, factor] : terms) {
      for (const auto& [column, other] : terms) matrix_[row][column] += weight * factor * other;
      sums_[row] += weight * factor * sum;
    }
  }

  /// The matrix is positive definite, so it needs no pivoting.
  ByKey solve() {
    for (size_t pivot = 0; pivot < kPianoKeys; ++pivot) {
      for (size_t row = 0; row < kPianoKeys; ++row) {
        if (row == pivot) continue;
        const double factor = matrix_[row][pivot] / matrix_[pivot][pivot];
        for (size_t column = pivot; column < kPianoKeys; ++column)
          matrix_[row][column] -= factor * matrix_[pivot][column];
        sums_[row] -= factor * sums_[pivot];
      }
    }
    for (size_t row = 0; row < kPianoKeys; ++row) sums_[row] /= matrix_[row][row];
    return sums_;
  }

private:
  std::vector<ByKey> matrix_ = std::vector<ByKey>(kPianoKeys);
  ByKey sums_{};
};

ByKey stretched_cents(const ByKey& inharmonicities) {
  constexpr size_t kKeyA4 = kNoteA4 - kLowestNote;
  KeyEquations equations;
  equations.wish({{kKeyA4, 1}}, 0, 1);
  for (size_t key = 0; key + 12 < kPianoKeys; ++key)
    equations.wish({{key, -1}, {key + 12, 1}}, octave_stretch_cents(inharmonicities, key), 1);
  for (size_t key = 0; key + 3 < kPianoKeys; ++key)
    equations.wish({{key, -1}, {key + 1, 3}, {key + 2, -3}, {key + 3, 1}}, 0, kSmoothness);
  return equations.solve();
}

}  // namespace

int PianoCurve::nearest_key(double first_partial_hz) const {
  const auto miss = [&](int note) { return std::abs(cents_between(target_hz(note), first_partial_hz)); };
  int nearest = kLowestNote;
  for (int note = kLowestNote + 1; note <= kHighestNote; ++note) {
    if (miss(note) < miss(nearest)) nearest = note;
  }
  return nearest;
}

std::vector<int> stray_keys(const Piano& piano) {
  const std::map<int, double> measured = measured_stiffness(piano);
  const StiffnessModel model = fit_stiffness(measured);
  std::vector<int> strays;
  for (const auto& [note, inharmonicity] : measured) {
    if (model.is_stray(note, inharmonicity)) strays.push_back(note);
  }
  return strays;
}

std::vector<KeyRange> unmeasured_ranges(const Piano& piano) {
  std::map<int, double> trusted = measured_stiffness(piano);
  for (const int note : stray_keys(piano)) trusted.erase(note);
  std::vector<KeyRange> ranges;
  for (const KeyRange& range : kNeededRanges) {
    if (trusted.lower_bound(range.lowest) == trusted.upper_bound(range.highest)) ranges.push_back(range);
  }
  return ranges;
}

bool suits_piano(const Scale& temperament) {
  const std::vector<double>& cents = temperament.cents;
  return cents.size() == 12 && cents.front() > 0 && std::ranges::is_sorted(cents) &&
         std::abs(cents.back() - 1200) < 0.01;
}

PianoCurve curve_of(const Piano& piano) {
  const std::map<int, double> measured = measured_stiffness(piano);
  const StiffnessModel model = fit_stiffness(measured);
  PianoCurve curve{.a4_hz = piano.a4_hz};
  for (int note = kLowestNote; note <= kHighestNote; ++note) {
    const auto key = measured.find(note);
    const bool is_trusted = key != measured.end() && !model.is_stray(note, key->second);
    curve.inharmonicities[note - kLowestNote] = is_trusted ? key->second : model.at(note);
  }
  const ByKey stretched = stretched_cents(curve.inharmonicities);
  const Tuning tempered{.a4_hz = piano.a4_hz, .scale = piano.temperament, .root = piano.root};
  for (int note = kLowestNote; note <= kHighestNote; ++note) {
    if (note == kNoteA4) continue;  // Exactly 0, with no rounding.
    curve.targets_cents[note - kLowestNote] =
        (1 + kStretchReach * piano.stretch) * stretched[note - kLowestNote] +
        cents_between(curve.equal_hz(note), tempered.target_of(note).frequency_hz);
  }
  return curve;
}

}  // namespace twiddle
