#include "eq/magnitude_design.h"

#include <algorithm>
#include <bit>

#include "dsp/units.h"
#include "eq/frequency_response.h"
#include "fft/real_fft.h"

namespace twiddle {
namespace {

constexpr double kGraphicToleranceDb = 0.04;
constexpr double kLinearToleranceDb = 0.005;

/// A fit is judged down to this far below the curve's top: a notch has no finite depth to match.
constexpr double kJudgedRangeDb = 50;
constexpr double kLongestGraphicSeconds = 16;

double summed_gain_db(std::span<const GainPoints> curves, double frequency_hz) {
  double gain_db = 0;
  for (const GainPoints& points : curves) gain_db += gain_db_at(points, frequency_hz);
  return gain_db;
}

/// 1 until the last quarter of `length`, then falling smoothly to 0.
float end_taper(size_t index, size_t length) {
  const double into_taper = 4.0 * index / length - 3;
  return into_taper <= 0 ? 1.0F : static_cast<float>(0.5 + 0.5 * std::cos(kPi * into_taper));
}

std::vector<float> minimum_phase_of_length(std::span<const GainPoints> curves, double rate_hz,
                                           size_t length) {
  RealFft fft(2 * length);
  AlignedVector<Complex> spectrum(fft.bin_count());
  for (size_t k = 0; k < spectrum.size(); ++k) {
    spectrum[k] =
        static_cast<float>(summed_gain_db(curves, k * rate_hz / fft.size()) * std::numbers::ln10 / 20);
  }
  // Folding the cepstrum onto positive time keeps the gain and moves every zero inside the unit circle.
  std::vector<float> signal(fft.size());
  fft.inverse(spectrum, signal);
  for (size_t n = 1; n < length; ++n) signal[n] *= 2;
  std::fill(signal.begin() + length + 1, signal.end(), 0.0F);
  fft.forward(signal, spectrum);
  for (Complex& value : spectrum) value = std::exp(value);
  fft.inverse(spectrum, signal);
  signal.resize(length);
  for (size_t n = 0; n < length; ++n) signal[n] *= end_taper(n, length);
  return signal;
}

/// A finite filter rounds the corners, so the worst miss is at one of the points, or else at an end.
double error_at_corners_db(std::span<const float> taps, std::span<const GainPoints> curves, double rate_hz) {
  const FrequencyResponse response(taps, rate_hz);
  const double floor_db = amplitude_to_db(response.highest_between(0, rate_hz)) - kJudgedRangeDb;
  double worst_db = 0;
  for (const GainPoints& points : curves) {
    for (const GainPoint& point : points) {
      const double hz =
          std::clamp(point.frequency_hz, kLowestAudibleHz, std::min(kHighestAudibleHz, rate_hz / 2));
      const double wanted_db = summed_gain_db(curves, hz);
      if (wanted_db > floor_db) {
        worst_db = std::max(worst_db, std::abs(amplitude_to_db(std::abs(response.at(hz))) - wanted_db));
      }
    }
  }
  return worst_db;
}

/// The wanted gain, at the bins of `fft`.
AlignedVector<Complex> sampled_gain(std::span<const float> taps, std::span<const GainPoints> curves,
                                    double rate_hz, RealFft& fft) {
  // Wrapping the taps around samples their spectrum exactly, however long they are.
  std::vector<float> wrapped(fft.size());
  for (size_t n = 0; n < taps.size(); ++n) wrapped[n & (fft.size() - 1)] += taps[n];
  AlignedVector<Complex> gain(fft.bin_count());
  fft.forward(wrapped, gain);
  for (size_t k = 0; k < gain.size(); ++k) {
    const double drawn =
        curves.empty() ? 1 : db_to_amplitude(summed_gain_db(curves, k * rate_hz / fft.size()));
    gain[k] = static_cast<float>(std::sqrt(std::norm(gain[k])) * drawn);
  }
  return gain;
}

FittedTaps linear_phase_of_delay(std::span<const float> taps, std::span<const GainPoints> curves,
                                 double rate_hz, size_t delay_frames) {
  // Four bins to each that the filter can shape, and none wider than 1.5 Hz, lest a miss hide between them.
  RealFft fft(std::max(8 * delay_frames, std::bit_ceil(static_cast<size_t>(rate_hz / 1.5))));
  const AlignedVector<Complex> wanted = sampled_gain(taps, curves, rate_hz, fft);
  std::vector<float> zero_phase(fft.size());
  fft.inverse(wanted, zero_phase);

  FittedTaps fitted{.taps = std::vector<float>(2 * delay_frames + 1)};
  std::fill(zero_phase.begin() + delay_frames, zero_phase.end(), 0.0F);
  for (size_t n = 0; n < delay_frames; ++n) {
    zero_phase[n] *= end_taper(n, delay_frames);
    zero_phase[(fft.size() - n) % fft.size()] = zero_phase[n];
    fitted.taps[delay_frames + n] = fitted.taps[delay_frames - n] = zero_phase[n];
  }

  AlignedVector<Complex> reached(fft.bin_count());
  fft.forward(zero_phase, reached);
  float top = 0;
  for (const Complex& gain : wanted) top = std::max(top, gain.real());
  const double judged_above = top * db_to_amplitude(-kJudgedRangeDb);
  const double bin_hz = rate_hz / fft.size();
  double worst = 0;
  for (auto k = static_cast<size_t>(kLowestAudibleHz / bin_hz);
       k < wanted.size() && k * bin_hz <= kHighestAudibleHz; ++k) {
    if (wanted[k].real() > judged_above)
      worst = std::max<double>(worst, std::abs(reached[k].real() / wanted[k].real() - 1));
  }
  fitted.error_db = amplitude_to_db(1 + worst);
  return fitted;
}

}  // namespace

FittedTaps minimum_phase_taps(std::span<const GainPoints> curves, double rate_hz) {
  for (size_t length = std::bit_ceil(static_cast<size_t>(rate_hz / 3));; length *= 2) {
    FittedTaps fitted{.taps = minimum_phase_of_length(curves, rate_hz, length)};
    fitted.error_db = error_at_corners_db(fitted.taps, curves, rate_hz);
    if (fitted.error_db <= kGraphicToleranceDb || 2 * length > kLongestGraphicSeconds * rate_hz)
      return fitted;
  }
}

FittedTaps linear_phase_taps(std::span<const float> taps, std::span<const GainPoints> curves, double rate_hz,
                             DelayRange delay) {
  const double tolerance_db = curves.empty() ? kLinearToleranceDb : kGraphicToleranceDb;
  for (size_t frames = std::bit_ceil(std::max<size_t>(delay.least_frames, 256));; frames *= 2) {
    FittedTaps fitted = linear_phase_of_delay(taps, curves, rate_hz, frames);
    if (fitted.error_db <= tolerance_db || 2 * frames > delay.most_frames) return fitted;
  }
}

}  // namespace twiddle
