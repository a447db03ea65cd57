#pragma once

#include "support/signals.h"
#include "tuner/pitch_tracker.h"

namespace twiddle::test {

struct Note {
  double hz = 110;
  std::vector<double> partials{1, 0.5, 0.33, 0.25, 0.2, 0.16, 0.14, 0.12};
  double stiffness = 0;
  double vibrato_cents = 0;
  double decay_per_second = 0.5;
  double seconds = 0.9;

  std::vector<float> samples(double rate_hz = 48000) const {
    std::vector<float> out(std::lround(seconds * rate_hz));
    double turns = 0;
    for (size_t i = 0; i < out.size(); ++i) {
      turns += hz * std::exp2(vibrato_cents * std::sin(kTurn * 5.5 * i / rate_hz) / 1200) / rate_hz;
      for (size_t n = 1; n <= partials.size(); ++n) {
        const double ratio = n * std::sqrt((1 + stiffness * n * n) / (1 + stiffness));
        if (ratio * hz < 0.45 * rate_hz)
          out[i] += 0.2 * partials[n - 1] * std::exp(-decay_per_second * i / rate_hz) *
                    std::sin(kTurn * ratio * turns + n * n);
      }
    }
    return out;
  }
};

inline std::vector<PitchReading> track(const std::vector<float>& samples, double rate_hz = 48000,
                                       double clock_ppm = 0) {
  std::vector<PitchReading> readings;
  PitchTracker({rate_hz, 1}, clock_ppm).push(samples, [&](const PitchReading& reading) {
    readings.push_back(reading);
  });
  return readings;
}

/// A missing reading counts as an octave.
inline double worst_cents(const std::vector<PitchReading>& readings, double hz, double from_seconds) {
  double worst = 0;
  for (const PitchReading& reading : readings) {
    if (reading.time_seconds >= from_seconds)
      worst = std::max(worst,
                       reading.pitch ? std::abs(1200 * std::log2(reading.pitch->frequency_hz / hz)) : 1200);
  }
  return worst;
}

inline double hz_of(double midi_note) {
  return 440 * std::exp2((midi_note - 69) / 12);
}

inline std::vector<float> scaled(std::vector<float> samples, double gain_db) {
  for (float& sample : samples) sample *= std::pow(10, gain_db / 20);
  return samples;
}

inline std::vector<float> after(double seconds, std::span<const float> samples) {
  return joined(std::vector<float>(std::lround(48000 * seconds)), samples);
}

}  // namespace twiddle::test
