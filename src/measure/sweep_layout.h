#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

// What lies where in the test signal. Times count from its start. Files that users have written hold these
// numbers, so a change needs a way to tell the old signal from the new.
namespace twiddle {

constexpr double kWakeToneSeconds = 0.55;  ///< Wireless speakers swallow the first moments.
constexpr double kFirstMarkSeconds = 0.65;
constexpr double kSweepStartSeconds = 0.95;
constexpr double kSecondMarkSeconds = 7.6;
constexpr double kSignalSeconds = 8;

constexpr double kSweepStartHz = 13;
constexpr double kSecondsPerOctave = 0.6;

// A mark is a falling chirp. Its top gives the time, since any small speaker plays that and any phone records
// it. The rest shows how the loudest resonances of a room answer to a soft sound.
constexpr double kMarkSeconds = 0.3;
constexpr double kMarkEndHz = 45;
constexpr double kMarkLowHz = 800;  ///< Of the part that gives the time.
constexpr double kMarkHighHz = 6400;

/// When the sweep passes that frequency.
inline double sweep_seconds_at(double hz) {
  return kSweepStartSeconds + kSecondsPerOctave * std::log2(hz / kSweepStartHz);
}

inline double sweep_hz_at(double seconds) {
  return kSweepStartHz * std::exp2((seconds - kSweepStartSeconds) / kSecondsPerOctave);
}

/// The sweep ends alike at 44.1 kHz and above, and earlier at lower rates.
struct SweepTop {
  explicit SweepTop(double rate_hz)
      : known_hz(0.4575 * std::min(rate_hz, 44100.0)),
        fade_hz(0.475 * std::min(rate_hz, 44100.0)),
        end_hz(0.497 * std::min(rate_hz, 44100.0)) {}

  double known_hz;  ///< Above it, a recorder's own filter sets in.
  double fade_hz;
  double end_hz;
};

/// A recorder's clock. It takes more samples than it should if it runs faster than the player's.
struct RecorderClock {
  double nominal_hz = 0;
  double drift = 0;

  double rate_hz() const { return nominal_hz * (1 + drift); }
};

struct SignalParts {
  bool wake_tone = false;
  bool marks = false;
};

/// The sweep and those parts, as that recorder would take them from a wire.
std::vector<float> signal_parts(RecorderClock clock, double level_db, SignalParts parts);
std::vector<float> mark_signal(RecorderClock clock, double level_db);

}  // namespace twiddle
