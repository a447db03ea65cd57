#pragma once

namespace twiddle {

/// The tuner reads this often.
constexpr double kPitchHopSeconds = 0.01;

/// No slide or vibrato moves this far in a hop, so it is another note.
constexpr double kPitchLeapCents = 90;

}  // namespace twiddle
