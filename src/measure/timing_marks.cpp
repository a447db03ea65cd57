#include "measure/timing_marks.h"

#include "dsp/median.h"
#include "dsp/units.h"

namespace twiddle {
namespace {

constexpr Gate kHeardMarkGate{-0.1, -0.06, kMarkSeconds + 0.05, kMarkSeconds + 0.15};
constexpr double kMarkSearchSeconds = 0.4;  ///< To either side, for a mark that a dropout has moved.
constexpr double kMarkFftSeconds = 2;

// In standard deviations of a correlation. The largest that chance gives is about 5.
constexpr double kHeardDeviations = 8;
constexpr double kDueDeviations = 30;
constexpr double kDoubtDeviations = 4;

Gate mark_search_gate(double mark_seconds) {
  return {mark_seconds + kHeardMarkGate.open - kMarkSearchSeconds,
          mark_seconds + kHeardMarkGate.full - kMarkSearchSeconds,
          mark_seconds + kHeardMarkGate.hold + kMarkSearchSeconds,
          mark_seconds + kHeardMarkGate.shut + kMarkSearchSeconds};
}

float mark_band_weight(double hz) {
  return static_cast<float>(Gate{kMarkLowHz, 1.4 * kMarkLowHz, kMarkHighHz / 1.4, kMarkHighHz}.gain_at(hz));
}

struct MarkMatch {
  FinePeak peak;
  double deviation = 0;

  bool is_heard() const { return peak.value > kHeardDeviations * deviation; }
};

MarkMatch best_match(RealFft& fft, std::span<const Complex> cross_spectrum, double rate_hz) {
  const std::vector<float> all = samples_of(fft, cross_spectrum);
  const auto lags = std::span(all).first(static_cast<size_t>(2 * kMarkSearchSeconds * rate_hz));
  std::vector<double> sizes(lags.size() / 8);
  for (size_t i = 0; i < sizes.size(); ++i) sizes[i] = std::abs(lags[8 * i]);
  constexpr double kMedianDeviations = 0.6745;
  return {fine_peak(lags, std::ranges::max_element(lags) - lags.begin()),
          upper_median_of(std::move(sizes)) / kMedianDeviations};
}

/// By least squares, less what the misfit leaves in doubt.
std::vector<double> least_gains_db(std::span<const Complex> heard, std::span<const Complex> due,
                                   double bin_hz) {
  std::vector<double> gains_db;
  gains_db.reserve(24);
  for (HzSpan band = HzSpan::around(1.4 * kMarkEndHz, 1.0 / 3);
       band.high < std::min(kMarkHighHz, heard.size() * bin_hz); band = band.times(std::cbrt(2.0))) {
    std::complex<double> product = 0;
    double heard_energy = 0;
    double due_energy = 1e-30;
    for (auto bin = static_cast<size_t>(band.low / bin_hz); bin < band.high / bin_hz - 1; ++bin) {
      product += heard[bin] * std::conj(due[bin]);
      heard_energy += std::norm(heard[bin]);
      due_energy += std::norm(due[bin]);
    }
    const double gain = std::abs(product) / due_energy;
    const double values = (band.high - band.low) * kHeardMarkGate.noise_seconds();
    const double deviation = std::sqrt(std::max(heard_energy / due_energy - gain * gain, 0.0) / (2 * values));
    gains_db.push_back(amplitude_to_db(std::max(gain - kDoubtDeviations * deviation, 0.0)));
  }
  return gains_db;
}

}  // namespace

std::optional<double> stretch_between_marks(const TimedSound& recording) {
  RealFft fft = fft_for(kMarkFftSeconds, recording.rate_hz);
  const Gate first_gate = kHeardMarkGate.moved(kFirstMarkSeconds);
  const Gate second_gate = mark_search_gate(kSecondMarkSeconds);
  const std::vector<Complex> first = padded_spectrum(fft, recording.through(first_gate));
  std::vector<Complex> cross = padded_spectrum(fft, recording.through(second_gate));
  for (size_t bin = 0; bin < cross.size(); ++bin) {
    const float weight = mark_band_weight(bin * recording.rate_hz / fft.size());
    const Complex product = weight > 0 ? cross[bin] * std::conj(first[bin]) : 0;
    // By phase alone, so that a whistle counts for no more than its few bins.
    cross[bin] = product == Complex{} ? product : product / std::abs(product) * weight;
  }
  const MarkMatch match = best_match(fft, cross, recording.rate_hz);
  if (!match.is_heard()) return std::nullopt;
  const double apart =
      recording.index_at(second_gate.open) - recording.index_at(first_gate.open) + match.peak.index;
  return apart / recording.rate_hz / (kSecondMarkSeconds - kFirstMarkSeconds) - 1;
}

MarkReading read_mark(const TimedSound& recording, double mark_seconds, const TimedSound& response,
                      std::span<const float> mark) {
  const double rate_hz = recording.rate_hz;
  RealFft fft = fft_for(kMarkFftSeconds, rate_hz);
  const Gate early{kHeardMarkGate.open, kHeardMarkGate.full, 0.4, 0.5};
  const Gate search = mark_search_gate(mark_seconds);
  std::vector<Complex> due = padded_spectrum(fft, response.through(early));
  const std::vector<Complex> played = padded_spectrum(fft, {mark.begin(), mark.end()});
  std::vector<Complex> cross = padded_spectrum(fft, recording.through(search));
  double due_energy = 0;
  for (size_t bin = 0; bin < cross.size(); ++bin) {
    const float weight = mark_band_weight(bin * rate_hz / fft.size());
    due[bin] *= played[bin];
    cross[bin] *= std::conj(due[bin]) * weight;
    due_energy += 2.0 * weight * std::norm(due[bin]) / fft.size();
  }
  const MarkMatch match = best_match(fft, cross, rate_hz);
  MarkReading reading{.is_due = due_energy > kDueDeviations * match.deviation, .is_heard = match.is_heard()};
  if (!reading.is_heard || due_energy <= 0) return reading;

  const double due_start_seconds = response.seconds_at(response.index_at(early.open));
  reading.late_seconds = recording.seconds_at(recording.index_at(search.open) + match.peak.index) -
                         due_start_seconds - mark_seconds;
  // Movement lowers the correlation and noise raises the power, so the true gain lies between the two.
  reading.least_gain_db =
      amplitude_to_db((match.peak.value - kDoubtDeviations * match.deviation) / due_energy);
  const std::vector<float> due_samples = samples_of(fft, due);
  const std::vector<Complex> due_bins = padded_spectrum(
      fft, TimedSound{due_samples, rate_hz, -due_start_seconds * rate_hz}.through(kHeardMarkGate));
  const std::vector<Complex> heard_bins =
      padded_spectrum(fft, recording.through(kHeardMarkGate.moved(mark_seconds + reading.late_seconds)));
  const double bin_hz = rate_hz / fft.size();
  const HzSpan band{1.4 * kMarkLowHz, std::min(kMarkHighHz / 1.4, SweepTop(rate_hz).known_hz)};
  reading.most_gain_db =
      power_to_db(mean_power_of(heard_bins, bin_hz, band) / mean_power_of(due_bins, bin_hz, band));
  reading.least_band_gains_db = least_gains_db(heard_bins, due_bins, bin_hz);
  return reading;
}

}  // namespace twiddle
