#include "measure/octave_energies.h"

#include <array>
#include <complex>
#include <utility>

#include "dsp/units.h"

namespace twiddle {

std::vector<double> octave_energies(std::span<const float> samples, double rate_hz, HzSpan band,
                                    size_t step) {
  struct Resonator {
    double a1 = 0, a2 = 0, s1 = 0, s2 = 0;
  };
  const double low = std::tan(kPi * band.low / rate_hz);
  const double high = std::tan(kPi * band.high / rate_hz);
  const std::complex<double> real_pole = -(high - low) / 2;
  const std::complex<double> pair_pole = std::polar((high - low) / 2, kTwoPi / 3);
  const std::array poles{real_pole + std::sqrt(real_pole * real_pole - low * high),
                         pair_pole + std::sqrt(pair_pole * pair_pole - low * high),
                         pair_pole - std::sqrt(pair_pole * pair_pole - low * high)};
  std::array<Resonator, 3> sections;
  for (size_t i = 0; i < poles.size(); ++i) {
    const std::complex<double> z = (1.0 + poles[i]) / (1.0 - poles[i]);
    sections[i] = {.a1 = -2 * z.real(), .a2 = std::norm(z)};
  }
  std::vector<double> energies(samples.size() / step);
  for (size_t i = 0; i < energies.size(); ++i) {
    double sum = 0;
    double against_denormals = 1e-40;
    for (const float sample : samples.subspan(i * step, step)) {
      double value = sample + std::exchange(against_denormals, 0);
      for (Resonator& section : sections) {
        const double out = value + section.s1;
        section.s1 = section.s2 - section.a1 * out;
        section.s2 = -value - section.a2 * out;
        value = out;
      }
      sum += value * value;
    }
    energies[i] = sum;
  }
  return energies;
}

}  // namespace twiddle
