#pragma once

#include <array>
#include <cmath>
#include <map>
#include <optional>
#include <vector>

#include "piano/stiffness.h"
#include "tuner/notes.h"
#include "tuner/scale.h"

namespace twiddle {

constexpr size_t kPianoKeys = kHighestNote - kLowestNote + 1;

/// Cents are the first partial's, from equal temperament on the piano's own A4.
struct PianoKey {
  std::optional<double> inharmonicity;  ///< As measured.
  std::optional<double> cents;          ///< As it was last heard.
  std::optional<double> found_cents;    ///< As it was before this pass over the keys.
  bool operator==(const PianoKey&) const = default;
};

/// All that is known of one piano, and how it is to be tuned.
struct Piano {
  double a4_hz = 440;
  double stretch = 0;  ///< From -1, narrow, to 1, wide. At 0 the usual octaves are pure.
  Scale temperament = scale_of(Temperament::kEqual);
  int root = 0;
  std::map<int, PianoKey> keys;  ///< By note.
  bool is_being_raised = false;

  PianoKey key(int note) const { return keys.contains(note) ? keys.at(note) : PianoKey{}; }
  bool operator==(const Piano&) const = default;
};

struct PianoCurve {
  double a4_hz = 440;
  std::array<double, kPianoKeys> inharmonicities{};  ///< From A0. Measured where that can be trusted.
  std::array<double, kPianoKeys> targets_cents{};

  double inharmonicity(int note) const { return inharmonicities.at(note - kLowestNote); }
  double target_cents(int note) const { return targets_cents.at(note - kLowestNote); }
  double equal_hz(int note) const { return a4_hz * std::exp2((note - kNoteA4) / 12.0); }
  double target_hz(int note) const { return equal_hz(note) * std::exp2(target_cents(note) / 1200); }

  /// The key whose target is nearest.
  int nearest_key(double first_partial_hz) const;
  bool operator==(const PianoCurve&) const = default;
};

struct KeyRange {
  int lowest = 0;
  int highest = 0;
  int suggested = 0;
};

/// The parts of the compass in which no key has an inharmonicity that can be trusted.
std::vector<KeyRange> unmeasured_ranges(const Piano& piano);

inline bool can_fit(const Piano& piano) {
  return unmeasured_ranges(piano).empty();
}

/// Those whose inharmonicity is so unlike the others' that the curve leaves it out.
std::vector<int> stray_keys(const Piano& piano);

/// Whether it has twelve rising pitches to the octave.
bool suits_piano(const Scale& temperament);

/// What the keys leave open is taken from a usual piano.
PianoCurve curve_of(const Piano& piano);

}  // namespace twiddle
