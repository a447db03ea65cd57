#include "analysis/correction.h"

#include "fft/vector_math.h"

namespace twiddle {
namespace {

/// By the poles of IEC 61672-1, before the curves are set to 0 dB at 1 kHz.
double raw_weighting_db(Weighting weighting, double hz) {
  const auto high_pass = [&](double corner_hz) { return hz * hz / (hz * hz + corner_hz * corner_hz); };
  const double c_power = std::pow(high_pass(20.598997) * (1 - high_pass(12194.217)), 2);
  return power_to_db(weighting == Weighting::kC ? c_power
                                                : c_power * high_pass(107.65265) * high_pass(737.86223));
}

}  // namespace

double Correction::gain_db_at(double frequency_hz) const {
  const double weighting_db = weighting == Weighting::kZ ? 0
                                                         : raw_weighting_db(weighting, frequency_hz) -
                                                               raw_weighting_db(weighting, 1000);
  return weighting_db - twiddle::gain_db_at(microphone, frequency_hz) + offset_db;
}

std::vector<float> Correction::power_gains(const Spectrum& shape) const {
  std::vector<float> gains(shape.power.size());
  for (size_t k = 0; k < gains.size(); ++k)
    gains[k] = static_cast<float>(db_to_power(gain_db_at(k * shape.bin_hz())));
  return gains;
}

Spectrum Correction::applied_to(Spectrum spectrum) const {
  if (*this != Correction{}) multiply_samples(spectrum.power, power_gains(spectrum), spectrum.power);
  return spectrum;
}

}  // namespace twiddle
