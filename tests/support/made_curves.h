#pragma once

#include <cmath>
#include <complex>
#include <numbers>
#include <random>

#include "eq/preset.h"

namespace twiddle::test {

template <class Level>
GainPoints curve_from(const Level& level_db_at, double low_hz = 20, double high_hz = 20000) {
  GainPoints curve(static_cast<size_t>(70 * std::log2(high_hz / low_hz)) + 1);
  for (size_t i = 0; i < curve.size(); ++i) {
    const double hz = low_hz * std::pow(high_hz / low_hz, i / (curve.size() - 1.0));
    curve[i] = {hz, level_db_at(hz)};
  }
  return curve;
}

/// A bell that no filter has, with its width at half height.
inline double bump_db(double hz, double centre_hz, double gain_db, double octaves) {
  return gain_db * std::exp2(-std::pow(2 * std::log2(hz / centre_hz) / octaves, 2));
}

/// Bells and shelves by the Cookbook's analogue models, apart from the code under test.
inline double cookbook_db(std::span<const Band> bands, double hz, double rate_hz = 48000) {
  double sum_db = 0;
  for (const Band& band : bands) {
    const std::complex<double> s(0, std::tan(std::numbers::pi * hz / rate_hz) /
                                        std::tan(std::numbers::pi * band.frequency_hz / rate_hz));
    const double a = std::pow(10, band.gain_db / 40);
    const std::complex<double> middle = s * std::sqrt(a) / band.q;
    const std::complex<double> low = s * s + middle + a;
    const std::complex<double> high = a * s * s + middle + 1.0;
    const std::complex<double> gain = band.type == FilterType::kLowShelf ? a * low / high
                                      : band.type == FilterType::kHighShelf
                                          ? a * high / low
                                          : (s * s + s * a / band.q + 1.0) / (s * s + s / (a * band.q) + 1.0);
    sum_db += 20 * std::log10(std::abs(gain));
  }
  return sum_db;
}

/// Modes that all seats share, and peaks and nulls of the seat's own.
inline GainPoints made_seat(unsigned seat) {
  std::mt19937 random(seat);
  const auto chance = [&] { return random() / 4294967296.0; };
  std::vector<std::array<double, 2>> own(60);
  for (auto& [hz, gain_db] : own) {
    hz = 60 * std::pow(300, chance());
    gain_db = 10 * chance() - 6;
  }
  return curve_from([&](double hz) {
    double level_db = 75 - 10 * std::log10(1 + std::pow(28 / hz, 8)) + bump_db(hz, 45, 12, 0.25) +
                      bump_db(hz, 92, 9, 0.2) + bump_db(hz, 160, 6, 0.3) + bump_db(hz, 2500, 3, 1.5);
    for (const auto& [centre_hz, gain_db] : own) level_db += bump_db(hz, centre_hz, gain_db, 0.08);
    return level_db;
  });
}

}  // namespace twiddle::test
