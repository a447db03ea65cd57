#include "measure/distortion.h"

#include "dsp/units.h"

namespace twiddle {
namespace {

constexpr int kHighestOrder = 5;
constexpr double kLongestHarmonicSeconds = 0.3;
constexpr double kHarmonicLeadSeconds = 0.03;
constexpr Gate kHarmonicGuardGate{-0.075, -0.05, -0.05, -0.025};

constexpr double kOverGustNoise = 10;

/// Under -100 dB of the fundamental, it cannot be told from the arithmetic's own errors.
constexpr double kFaintestHarmonic = 1e-10;

double seconds_ahead(int order) {
  return kSecondsPerOctave * std::log2(order);
}

}  // namespace

Harmonics::Harmonics(const SweptResponse& response) : response_(response) {
  orders_.reserve(kHighestOrder - 1);
  for (int order = 2; order <= kHighestOrder; ++order) {
    const double start = response.onset_seconds() - seconds_ahead(order);
    const double length = std::min(seconds_ahead(order) - seconds_ahead(order - 1) - kHarmonicLeadSeconds,
                                   kLongestHarmonicSeconds);
    const Gate gate{-kHarmonicLeadSeconds, -0.2 * kHarmonicLeadSeconds, 0.7 * length, length};
    orders_.push_back({PieceSpectrum(response.sound(), gate.moved(start), 1),
                       NoiseGuard(response.sound(), start, kHarmonicGuardGate)});
  }
}

double Harmonics::power(int order, double hz, double octaves) const {
  const HzSpan range = HzSpan::around(hz, octaves).times(order);
  if (!response_.covered().holds(range)) return 0;
  const Order& harmonic = orders_[order - 2];
  const double seconds = harmonic.spectrum.gate().noise_seconds();
  const double steady = response_.noise().density(range);
  const double noise = seconds * (steady + harmonic.guard.passing_density(range, seconds, response_.noise(),
                                                                          response_.covered().high));
  // A narrow band averages few values, and chance lifts it further.
  const double values = 1 + (range.high - range.low) * seconds;
  const double heard = harmonic.spectrum.power(range);
  const double chance =
      std::max((6 + 12 / values) * noise, kOverGustNoise * seconds * response_.noise().gust_density(range));
  return heard > chance ? heard - seconds * steady : 0;
}

std::optional<double> Harmonics::thd_percent(double hz, double octaves, const GainPoints& microphone) const {
  double sum = 0;
  for (int order = 2; order <= kHighestOrder; ++order)
    sum += power(order, hz, octaves) / db_to_power(gain_db_at(microphone, order * hz));
  const double fundamental = response_.read(hz, octaves).level() / db_to_power(gain_db_at(microphone, hz));
  if (fundamental <= 0 || sum <= kFaintestHarmonic * fundamental) return std::nullopt;
  return 100 * std::sqrt(sum / fundamental);
}

}  // namespace twiddle
