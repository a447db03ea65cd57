#pragma once

#include <gtest/gtest.h>

#include "measure/take.h"
#include "support/scratch.h"
#include "support/signals.h"

// Speakers, rooms and recorders, simulated apart from the code under test.
namespace twiddle::test {

/// Low, for speed.
constexpr double kTakeRateHz = 16000;

inline size_t take_frames(double seconds) {
  return std::lround(seconds * kTakeRateHz);
}

/// By counting the signal's own zero crossings.
inline size_t frame_where_sweep_passes(double hz) {
  const std::vector<float> signal = sweep_signal(kTakeRateHz);
  const size_t span = take_frames(0.1);
  size_t at = take_frames(1.2);
  for (;; at += span / 10) {
    size_t crossings = 0;
    for (size_t n = at; n < at + span; ++n) crossings += (signal.at(n) < 0) != (signal.at(n + 1) < 0);
    if (crossings / 0.2 >= hz) return at + span / 2;
  }
}

/// A biquad of the Audio EQ Cookbook.
struct MadeFilter {
  std::array<double, 3> b;
  std::array<double, 3> a;

  static MadeFilter peak(double hz, double gain_db, double q) {
    const double w = kTurn * hz / kTakeRateHz;
    const double alpha = std::sin(w) / (2 * q);
    const double root = std::pow(10, gain_db / 40);
    return {{1 + alpha * root, -2 * std::cos(w), 1 - alpha * root},
            {1 + alpha / root, -2 * std::cos(w), 1 - alpha / root}};
  }

  static MadeFilter pass(double hz, bool is_low) {
    const double w = kTurn * hz / kTakeRateHz;
    const double alpha = std::sin(w) / std::numbers::sqrt2;
    const double edge = (is_low ? 1 - std::cos(w) : 1 + std::cos(w)) / 2;
    return {{edge, is_low ? 2 * edge : -2 * edge, edge}, {1 + alpha, -2 * std::cos(w), 1 - alpha}};
  }

  std::complex<double> at(double hz) const {
    const std::complex<double> z = std::polar(1.0, -kTurn * hz / kTakeRateHz);
    return (b[0] + z * (b[1] + z * b[2])) / (a[0] + z * (a[1] + z * a[2]));
  }

  std::vector<float> operator()(std::vector<float> samples) const {
    std::array<double, 2> state{};
    for (float& sample : samples) {
      const double out = (b[0] * sample + state[0]) / a[0];
      state = {b[1] * sample - a[1] * out + state[1], b[2] * sample - a[2] * out};
      sample = static_cast<float>(out);
    }
    return samples;
  }
};

/// A direct sound and echoes that fall by 60 dB in 0.4 s.
struct MadeRoom {
  explicit MadeRoom(unsigned seed) {
    std::mt19937 random(seed);
    for (size_t delay = 40; delay < take_frames(0.4); delay += 1 + random() % 250)
      echoes.emplace_back(delay,
                          (random() % 2 == 0 ? 0.25 : -0.25) * std::pow(1e-3, delay / (0.4 * kTakeRateHz)));
  }

  /// Over 1/48 octave.
  double level_db(double hz) const {
    double power = 0;
    for (int step = -20; step <= 20; ++step) {
      std::complex<double> sum = 0;
      for (const auto& [delay, gain] : echoes)
        sum += gain * std::polar(1.0, -kTurn * hz * std::exp2(step / 41.0 / 48) * delay / kTakeRateHz);
      power += std::norm(sum) / 41;
    }
    return 10 * std::log10(power);
  }

  std::vector<float> operator()(const std::vector<float>& played) const {
    std::vector<float> heard(played.size() + take_frames(0.4));
    for (const auto& [delay, gain] : echoes) {
      for (size_t n = 0; n < played.size(); ++n) heard[n + delay] += static_cast<float>(gain * played[n]);
    }
    return heard;
  }

  std::vector<std::pair<size_t, double>> echoes{{0, 0.5}};
};

/// With 0.3 s before and 1.5 s after, and white noise of that RMS.
inline std::vector<float> on_tape(std::span<const float> heard, float noise = 1e-4F) {
  std::vector<float> tape = joined(std::vector<float>(take_frames(0.3)), heard);
  tape.resize(tape.size() + take_frames(1.5));
  return noise > 0 ? mixed(white_noise(tape.size(), 5, noise), tape) : tape;
}

inline const ResponseRow& row_near(const Take& take, double hz) {
  return *std::ranges::min_element(take.rows, {},
                                   [&](const ResponseRow& row) { return std::abs(row.frequency_hz - hz); });
}

/// NaN, which is near to nothing, for an empty cell.
inline double or_nan(std::optional<double> cell) {
  return cell.value_or(std::nan(""));
}

inline std::string doubts_of(const Take& take) {
  std::string all;
  for (const std::string& doubt : take.doubts) all += doubt;
  return all;
}

}  // namespace twiddle::test
