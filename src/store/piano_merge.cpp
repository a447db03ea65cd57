#include "store/piano_merge.h"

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

}  // namespace

void follow_with_curve(StoredPiano& stored, const Piano& before) {
  if (!gives_same_cents(stored.piano, before)) stored.curve = curve_of(stored.piano);
  stored.curve.a4_hz = stored.piano.a4_hz;
}

void merge_pianos(StoredPiano& ours, const StoredPiano& base, const StoredPiano& theirs) {
  const bool takes_their_curve = ours.curve == base.curve;
  const Piano curve_is_of = takes_their_curve ? theirs.piano : ours.piano;
  if (takes_their_curve) ours.curve = theirs.curve;
  merge_members(ours.piano, base.piano, theirs.piano, &Piano::a4_hz, &Piano::stretch, &Piano::temperament,
                &Piano::root, &Piano::is_being_raised);
  for (int note = kLowestNote; note <= kHighestNote; ++note) {
    PianoKey& key = ours.piano.keys[note];
    merge_members(key, base.piano.key(note), theirs.piano.key(note), &PianoKey::inharmonicity,
                  &PianoKey::cents, &PianoKey::found_cents);
    if (key == PianoKey{}) ours.piano.keys.erase(note);
  }
  follow_with_curve(ours, curve_is_of);
}

}  // namespace twiddle
