#pragma once

#include <vector>

namespace twiddle {

/// The peak level of the sweep in a file.
constexpr double kSweepFileDb = -12;

// The levels that can be asked for.
constexpr double kSoftestSweepDb = -60;
constexpr double kLoudestSweepDb = -1;

/// The whole test signal, in mono: an exponential sweep that fades in and out, between two timing marks. It
/// is the same function of time at every rate.
std::vector<float> sweep_signal(double rate_hz, double level_db = kSweepFileDb);

/// The length of that signal.
double sweep_seconds();

}  // namespace twiddle
