#include "measure/sweep.h"

#include "dsp/units.h"
#include "measure/pieces.h"
#include "measure/sweep_layout.h"

namespace twiddle {
namespace {

constexpr double kWakeToneHz = 330;
constexpr double kWakeToneDb = -20;
constexpr Gate kWakeToneGate{0, 0.1, 0.4, kWakeToneSeconds};

/// So much softer than the sweep that a compressor treats it differently, and gives itself away.
constexpr double kMarkDb = -12;
constexpr Gate kMarkGate{0, 0.015, kMarkSeconds - 0.03, kMarkSeconds};

constexpr double kSweepFullHz = 18;  ///< Where it has faded in.

double mark_at(double seconds, const SweepTop& top) {
  const double fall_per_second = std::log(kMarkHighHz / kMarkEndHz) / kMarkSeconds;
  const double hz = kMarkHighHz * std::exp(-fall_per_second * seconds);
  const double room = 1 - raised_cosine((hz - top.known_hz) / (top.end_hz - top.known_hz));
  return room * kMarkGate.gain_at(seconds) * std::sin(kTwoPi * (kMarkHighHz - hz) / fall_per_second);
}

template <class Wave>
void add_wave(std::span<float> signal, double rate_hz, double start_seconds, double end_seconds,
              double level_db, const Wave& wave_at) {
  const double gain = db_to_amplitude(level_db);
  const size_t end = std::min(signal.size(), static_cast<size_t>(std::ceil(end_seconds * rate_hz)));
  for (auto n = static_cast<size_t>(std::ceil(start_seconds * rate_hz)); n < end; ++n)
    signal[n] += static_cast<float>(gain * wave_at(n / rate_hz));
}

void add_mark(std::span<float> signal, RecorderClock clock, double start_seconds, double level_db) {
  const SweepTop top(clock.nominal_hz);
  add_wave(signal, clock.rate_hz(), start_seconds, start_seconds + kMarkSeconds, level_db + kMarkDb,
           [&](double seconds) { return mark_at(seconds - start_seconds, top); });
}

}  // namespace

std::vector<float> signal_parts(RecorderClock clock, double level_db, SignalParts parts) {
  std::vector<float> signal(std::lround(kSignalSeconds * clock.rate_hz()));
  const SweepTop top(clock.nominal_hz);
  const Gate gate{kSweepStartSeconds, sweep_seconds_at(kSweepFullHz), sweep_seconds_at(top.fade_hz),
                  sweep_seconds_at(top.end_hz)};
  add_wave(signal, clock.rate_hz(), gate.open, gate.shut, level_db, [&](double seconds) {
    const double turns = (sweep_hz_at(seconds) - kSweepStartHz) * kSecondsPerOctave / std::numbers::ln2;
    return gate.gain_at(seconds) * std::sin(kTwoPi * (turns - std::floor(turns)));
  });
  if (parts.wake_tone) {
    add_wave(signal, clock.rate_hz(), 0, kWakeToneSeconds, level_db + kWakeToneDb, [](double seconds) {
      return kWakeToneGate.gain_at(seconds) * std::sin(kTwoPi * kWakeToneHz * seconds);
    });
  }
  if (parts.marks) {
    add_mark(signal, clock, kFirstMarkSeconds, level_db);
    add_mark(signal, clock, kSecondMarkSeconds, level_db);
  }
  return signal;
}

std::vector<float> mark_signal(RecorderClock clock, double level_db) {
  std::vector<float> signal(std::lround(kMarkSeconds * clock.rate_hz()));
  add_mark(signal, clock, 0, level_db);
  return signal;
}

std::vector<float> sweep_signal(double rate_hz, double level_db) {
  return signal_parts({.nominal_hz = rate_hz}, level_db, {.wake_tone = true, .marks = true});
}

double sweep_seconds() {
  return kSignalSeconds;
}

}  // namespace twiddle
