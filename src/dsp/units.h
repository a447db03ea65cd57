#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>

namespace twiddle {

constexpr double kPi = std::numbers::pi;
constexpr double kTwoPi = 2 * std::numbers::pi;

/// What silence reads, so that no level is ever infinite.
constexpr double kSilenceDb = -300;

constexpr double kLowestAudibleHz = 20;
constexpr double kHighestAudibleHz = 20000;

inline double power_to_db(double power) {
  return power > 1e-30 ? 10 * std::log10(power) : kSilenceDb;
}

inline double amplitude_to_db(double amplitude) {
  return power_to_db(amplitude * amplitude);
}

inline double db_to_amplitude(double level_db) {
  return std::pow(10.0, level_db / 20);
}

inline double db_to_power(double level_db) {
  return std::pow(10.0, level_db / 10);
}

inline double cents_between(double reference_hz, double frequency_hz) {
  return 1200 * std::log2(frequency_hz / reference_hz);
}

/// The shape of a stream of sound. Its frames are interleaved unless a name says otherwise.
struct StreamFormat {
  double rate_hz = 48000;
  size_t channels = 2;

  size_t frames_in(double seconds) const { return static_cast<size_t>(std::llround(seconds * rate_hz)); }
  bool operator==(const StreamFormat&) const = default;
};

}  // namespace twiddle
