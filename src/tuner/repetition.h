#pragma once

#include <span>

namespace twiddle {

/// One note alone stays under this repetition error, also as it glides. Two notes do not.
constexpr double kLoneNoteError = 0.05;

/// How much the newest period of `sound` differs from the one before, at the best length near that
/// frequency's: 0 if it repeats exactly, 1 if they are unrelated. It needs two periods, where a spectrum
/// needs four.
double repetition_error(std::span<const float> sound, double rate_hz, double frequency_hz);

}  // namespace twiddle
