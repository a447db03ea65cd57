#include "store/piano_merge.h"

#include "dsp/units.h"

namespace twiddle {
namespace {

bool gives_same_cents(const Piano& one, const Piano& other) {
  for (int note = kLowestNote; note <= kHighestNote; ++note) {
    if (one.key(note).inharmonicity != other.key(note).inharmonicity) return false;
  }
  return one.stretch == other.stretch && one.temperament == other.temperament && one.root == other.root;
}

template <class Whole, class... Members>
void merge_members(Whole& ours, const Whole& base, const Whole& theirs, Members... members) {
  ((ours.*members = ours.*members == base.*members ? theirs.*members : ours.*members), ...);
}

/// Cents count from a piano's own A4, which may differ among the three.
std::optional<double> merged_cents(const Piano& ours, const Piano& base, const Piano& theirs, int note,
                                   std::optional<double> PianoKey::*member, double a4_hz) {
  constexpr double kRoundingCents = 1e-6;
  const auto cents_in = [&](const Piano& piano) {
    std::optional<double> cents = piano.key(note).*member;
    if (cents) *cents -= cents_between(piano.a4_hz, a4_hz);
    return cents;
  };
  const std::optional<double> now = cents_in(ours);
  const std::optional<double> before = cents_in(base);
  const bool is_unchanged = now && before ? std::abs(*now - *before) < kRoundingCents : now == before;
  return is_unchanged ? cents_in(theirs) : now;
}

}  // namespace

void follow_with_curve(StoredPiano& stored, const Piano& before) {
  if (!gives_same_cents(stored.piano, before)) stored.curve = curve_of(stored.piano);
  stored.curve.a4_hz = stored.piano.a4_hz;
}

void merge_pianos(StoredPiano& ours, const StoredPiano& base, const StoredPiano& theirs) {
  const bool takes_their_curve = ours.curve == base.curve;
  const Piano unmerged = ours.piano;
  if (takes_their_curve) ours.curve = theirs.curve;
  merge_members(ours.piano, base.piano, theirs.piano, &Piano::a4_hz, &Piano::stretch, &Piano::temperament,
                &Piano::root, &Piano::is_being_raised);
  for (int note = kLowestNote; note <= kHighestNote; ++note) {
    PianoKey& key = ours.piano.keys[note];
    merge_members(key, base.piano.key(note), theirs.piano.key(note), &PianoKey::inharmonicity);
    for (const auto member : {&PianoKey::cents, &PianoKey::found_cents})
      key.*member = merged_cents(unmerged, base.piano, theirs.piano, note, member, ours.piano.a4_hz);
    if (key == PianoKey{}) ours.piano.keys.erase(note);
  }
  follow_with_curve(ours, takes_their_curve ? theirs.piano : unmerged);
}

}  // namespace twiddle
