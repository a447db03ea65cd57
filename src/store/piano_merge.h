#pragma once

#include "store/piano_file.h"

namespace twiddle {

/// Computes the curve anew if what it is made from differs from `before`. Otherwise its cents stay as they
/// are, whoever made them.
void follow_with_curve(StoredPiano& stored, const Piano& before);

/// Takes over what `theirs` has changed since `base`, unless `ours` has changed it too.
void merge_pianos(StoredPiano& ours, const StoredPiano& base, const StoredPiano& theirs);

}  // namespace twiddle
