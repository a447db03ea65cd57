#include "measure/swept_response.h"

#include "dsp/units.h"
#include "measure/arrival.h"

namespace twiddle {
namespace {

constexpr double kShortestWindowSeconds = 0.15;
constexpr double kWindowGrowth = 1.5;
constexpr size_t kWindowCount = 10;
constexpr double kLeastWindowCycles = 10;
constexpr double kWindowBinHz = 0.4;

/// Leaves room for what a linear-phase filter sends ahead, and keeps clear of the second harmonic.
constexpr double kLongestWindowLeadSeconds = 0.25;
constexpr Gate kResponseGuardGate{-0.2, -0.14, -0.14, -0.08};

constexpr double kLeastRecordedRingSeconds = 0.15;
constexpr double kShortestImpulseSeconds = 0.4;

double window_seconds(size_t index) {
  return kShortestWindowSeconds * std::pow(kWindowGrowth, index);
}

}  // namespace

bool BandReading::stands_out_by(double db) const {
  return heard > db_to_power(db) * noise();
}

NoiseGuard::NoiseGuard(const TimedSound& sound, double response_seconds, const Gate& gate)
    : quiet_(sound, gate.moved(response_seconds)), ahead_seconds_(-(gate.open + gate.shut) / 2) {}

double NoiseGuard::passing_density(HzSpan range, double seconds, const NoiseMap& steady,
                                   double top_hz) const {
  constexpr double kChanceDensity = 3;  // Times the mean, which steady noise seldom passes.
  constexpr double kLongestWatchSeconds = 0.4;
  const double watched_seconds = std::min(seconds, kLongestWatchSeconds);
  HzSpan watched{range.low * std::exp2(ahead_seconds_ / kSecondsPerOctave),
                 range.high * std::exp2((ahead_seconds_ + watched_seconds) / kSecondsPerOctave)};
  if (watched.high > top_hz) watched = watched.times(top_hz / watched.high);
  const double beyond = quiet_.density(watched) - kChanceDensity * steady.density(watched);
  return std::max(beyond, 0.0) * watched_seconds / seconds;
}

SweptResponse::SweptResponse(Deconvolution deconvolution, RecorderClock clock)
    : deconvolution_(std::move(deconvolution)),
      sound_{deconvolution_.samples, clock.rate_hz(), static_cast<double>(deconvolution_.zero)},
      noise_(deconvolution_, clock.rate_hz()),
      windows_(kWindowCount) {
  find_arrival();
  const double from_seconds = deconvolution_.from_seconds - delay_seconds();
  const double to_seconds = deconvolution_.to_seconds - delay_seconds();
  covered_ = {
      sweep_hz_at(from_seconds + kLongestWindowLeadSeconds),
      std::min(SweepTop(clock.nominal_hz).known_hz, sweep_hz_at(to_seconds - kLeastRecordedRingSeconds))};
  guard_.emplace(sound_, onset_seconds_, kResponseGuardGate);
  for (int step = 0; step <= 240; ++step) {
    const size_t index = window_index(kLowestAudibleHz * std::exp2(step / 24.0));
    if (windows_[index]) continue;
    const double seconds = window_seconds(index);
    const double lead = std::min(seconds / 2, kLongestWindowLeadSeconds);
    windows_[index].emplace(sound_,
                            Gate{onset_seconds_ - lead, onset_seconds_ - 0.4 * lead, seconds, 1.3 * seconds},
                            kWindowBinHz);
  }
}

void SweptResponse::find_arrival() {
  // Only by the frequencies that the speaker plays: a subwoofer's peak is lower than the hiss above it.
  constexpr Gate kSearch{-0.5, -0.4, 0.3, 0.4};
  constexpr double kQuietSeconds = 0.1;
  RealFft fft = fft_for(1.2, sound_.rate_hz);
  std::vector<Complex> spectrum = padded_spectrum(fft, sound_.through(kSearch));
  for (size_t bin = 0; bin < spectrum.size(); ++bin)
    spectrum[bin] *= static_cast<float>(noise_.clarity(bin * sound_.rate_hz / fft.size()));
  const std::vector<float> samples = samples_of(fft, spectrum);
  const TimedSound clear{samples, sound_.rate_hz, sound_.zero - sound_.index_at(kSearch.open)};
  const std::span<const float> quiet = clear.between(kSearch.full, kSearch.full + kQuietSeconds);
  const std::span<const float> rest = clear.between(kSearch.full + kQuietSeconds, kSearch.hold);
  const Arrival arrival = arrival_in(rest, sound_.rate_hz, 2 * std::abs(quiet[index_of_largest(quiet)]));
  sound_.zero += (rest.data() - samples.data()) + arrival.direct - clear.zero;
  start_seconds_ = (arrival.start - arrival.direct) / sound_.rate_hz;
  onset_seconds_ = std::min((arrival.onset - arrival.direct) / sound_.rate_hz, 0.0);
}

size_t SweptResponse::window_index(double hz) const {
  const double band_hz = kLowestAudibleHz * std::exp2(std::round(24 * std::log2(hz / kLowestAudibleHz)) / 24);
  const double within_hz = std::clamp(band_hz, kLowestAudibleHz, 1024 * kLowestAudibleHz);
  const double seconds = std::max(noise_.ring_seconds(within_hz * 1.001), kLeastWindowCycles / within_hz);
  size_t index = 0;
  while (index + 1 < kWindowCount && window_seconds(index) < seconds) ++index;
  return index;
}

BandReading SweptResponse::read(double hz, double octaves) const {
  const PieceSpectrum& window = windows_[window_index(hz)].value();
  const HzSpan range = HzSpan::around(hz, octaves).within(covered_);
  const double seconds = window.gate().noise_seconds();
  return {.heard = window.power(range),
          .steady_noise = seconds * noise_.density(range),
          .passing_noise = seconds * guard_->passing_density(range, seconds, noise_, covered_.high)};
}

double SweptResponse::phase_deg(double hz, double octaves) const {
  return windows_[window_index(hz)].value().phase_deg(HzSpan::around(hz, octaves));
}

std::vector<float> SweptResponse::impulse_response() const {
  // Long enough to show the noise under each decay, but only while the treble, which comes last, has any.
  double seconds = kShortestImpulseSeconds;
  for (int step = 0; step < 120; ++step)
    seconds = std::max(seconds, 1.6 * noise_.ring_seconds(kLowestAudibleHz * std::exp2(step / 12.0)));
  constexpr double kHighestDecayHz = 11000;
  const double recorded_seconds = deconvolution_.to_seconds - delay_seconds() -
                                  sweep_seconds_at(std::min(kHighestDecayHz, covered_.high));
  seconds = std::min(seconds, std::max(recorded_seconds, kLeastRecordedRingSeconds));
  return sound_.through({start_seconds_, start_seconds_ + 0.002, seconds - 0.01, seconds});
}

}  // namespace twiddle
