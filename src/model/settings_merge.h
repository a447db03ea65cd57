#pragma once

#include "model/stored_settings.h"

namespace twiddle {

/// Sets in `target` each field in which `after` differs from `before`.
void carry_changes(const Preferences& before, const Preferences& after, Preferences& target);

/// The same for all that is stored, where `target` may hold another window's work. An unsaved curve of that
/// window becomes a spare rather than being replaced.
void carry_changes(const StoredSettings& before, const StoredSettings& after, StoredSettings& target);

/// Adds an unsaved curve as a spare, unless `curves` has it already.
void keep_curve(const StoredCurve& curve, StoredCurves& curves);

}  // namespace twiddle
