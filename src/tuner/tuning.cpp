#include "tuner/tuning.h"

#include "dsp/units.h"

namespace twiddle {
namespace {

/// The scale's pitch nearest to `cents`, both counted from its root.
double nearest_degree(const Scale& scale, double cents) {
  const double period = scale.cents.back();
  double miss = period;
  for (const double degree : scale.cents) {
    if (const double off = std::remainder(degree - cents, period); std::abs(off) < std::abs(miss)) miss = off;
  }
  return cents + miss;
}

/// A scale of twelve to the octave gives each key a degree; in any other, a key takes the nearest.
double key_cents(const Scale& scale, int semitones) {
  const bool fits_keys = scale.cents.size() == 12 && std::abs(scale.cents.back() - 1200) < 50 &&
                         std::ranges::is_sorted(scale.cents);
  if (!fits_keys) return nearest_degree(scale, 100.0 * semitones);
  const auto periods = static_cast<int>(std::floor((semitones - 1) / 12.0));
  return periods * scale.cents.back() + scale.cents[semitones - 1 - 12 * periods];
}

int root_note(const Tuning& tuning) {
  return 60 + tuning.root;
}

double root_hz(const Tuning& tuning) {
  return tuning.a4_hz * std::exp2(-key_cents(tuning.scale, kNoteA4 - root_note(tuning)) / 1200);
}

double miss_cents(const Tuning& tuning, int note, double frequency_hz) {
  return std::abs(cents_between(tuning.target_of(note).frequency_hz, frequency_hz));
}

}  // namespace

Target Tuning::target_of(int note) const {
  return {note + transposition, root_hz(*this) * std::exp2(key_cents(scale, note - root_note(*this)) / 1200)};
}

Target Tuning::nearest_target(double frequency_hz) const {
  if (strings.empty()) return nearest_note(frequency_hz);
  const auto nearest =
      std::ranges::min_element(strings, {}, [&](int note) { return miss_cents(*this, note, frequency_hz); });
  Target target = target_of(*nearest);
  target.string = nearest - strings.begin();
  return target;
}

Target Tuning::nearest_note(double frequency_hz) const {
  const auto miss = [&](int note) { return miss_cents(*this, note, frequency_hz); };
  const double target_hz =
      root_hz(*this) * std::exp2(nearest_degree(scale, cents_between(root_hz(*this), frequency_hz)) / 1200);
  int note = kNoteA4 + static_cast<int>(std::lround(cents_between(a4_hz, target_hz) / 100));
  for (const int neighbour : {note - 1, note + 1}) {
    if (miss(neighbour) < miss(note) - 1e-6 &&
        std::abs(cents_between(target_of(neighbour).frequency_hz, target_hz)) < 1e-6)
      note = neighbour;
  }
  return {note + transposition, target_hz};
}

}  // namespace twiddle
