#include "measure/pieces.h"

#include <algorithm>
#include <bit>

#include "dsp/units.h"

namespace twiddle {
namespace {

double value_between_samples(std::span<const float> samples, double index) {
  constexpr ptrdiff_t kReach = 32;
  const auto centre = static_cast<ptrdiff_t>(std::llround(index));
  double sum = 0;
  for (ptrdiff_t n = std::max<ptrdiff_t>(0, centre - kReach);
       n < std::min(std::ssize(samples), centre + kReach + 1); ++n) {
    const double angle = kPi * (n - index);
    sum += samples[n] * (std::abs(angle) < 1e-9 ? 1 : std::sin(angle) / angle) *
           raised_cosine(1 - std::abs(n - index) / kReach);
  }
  return sum;
}

}  // namespace

double raised_cosine(double share) {
  return share <= 0 ? 0 : share >= 1 ? 1 : 0.5 - 0.5 * std::cos(kPi * share);
}

double Gate::gain_at(double seconds) const {
  if (seconds < full) return seconds <= open ? 0 : raised_cosine((seconds - open) / (full - open));
  if (seconds > hold) return seconds >= shut ? 0 : raised_cosine((shut - seconds) / (shut - hold));
  return 1;
}

std::span<const float> TimedSound::between(double from_seconds, double to_seconds) const {
  const ptrdiff_t first = std::clamp<ptrdiff_t>(index_at(from_seconds), 0, std::ssize(samples));
  return samples.subspan(first, std::clamp(index_at(to_seconds), first, std::ssize(samples)) - first);
}

std::vector<float> TimedSound::through(const Gate& gate) const {
  const ptrdiff_t first = index_at(gate.open);
  const ptrdiff_t end = index_at(gate.shut);
  std::vector<float> piece(end - first);
  for (ptrdiff_t n = std::max<ptrdiff_t>(first, 0); n < std::min(end, std::ssize(samples)); ++n)
    piece[n - first] = static_cast<float>(samples[n] * gate.gain_at(seconds_at(n)));
  return piece;
}

RealFft fft_for(double seconds, double rate_hz) {
  return RealFft(std::bit_ceil(static_cast<size_t>(seconds * rate_hz) + 2));
}

std::vector<Complex> padded_spectrum(RealFft& fft, std::vector<float> samples) {
  samples.resize(fft.size());
  std::vector<Complex> spectrum(fft.bin_count());
  fft.forward(samples, spectrum);
  return spectrum;
}

std::vector<float> samples_of(RealFft& fft, std::span<const Complex> spectrum) {
  std::vector<float> samples(fft.size());
  fft.inverse(spectrum, samples);
  return samples;
}

double mean_power_of(std::span<const Complex> bins, double bin_hz, HzSpan range) {
  const double low = std::max(range.low / bin_hz, 0.0);
  const double high = std::min(range.high / bin_hz, bins.size() - 1.0);
  if (high <= low) return 0;
  const auto power_at = [&](size_t bin) { return std::norm(std::complex<double>(bins[bin])); };
  double sum = 0;
  for (auto bin = static_cast<size_t>(low); bin < high; ++bin) {
    const double from = std::max(low - bin, 0.0);
    const double to = std::min(high - bin, 1.0);
    const double middle = (from + to) / 2;
    sum += (to - from) * ((1 - middle) * power_at(bin) + middle * power_at(bin + 1));
  }
  return sum / (high - low);
}

PieceSpectrum::PieceSpectrum(const TimedSound& sound, const Gate& gate, double finest_hz)
    : gate_(gate), start_seconds_(sound.seconds_at(sound.index_at(gate.open))) {
  RealFft fft = fft_for(std::max(2 * (gate.shut - gate.open), 1 / finest_hz), sound.rate_hz);
  bin_hz_ = sound.rate_hz / fft.size();
  bins_ = padded_spectrum(fft, sound.through(gate));
}

double PieceSpectrum::phase_deg(HzSpan range) const {
  const double low = range.low / bin_hz_;
  const double high = std::min(range.high / bin_hz_, bins_.size() - 1.0);
  const auto first = static_cast<size_t>(low);
  const double turn = -kTwoPi * bin_hz_ * start_seconds_;
  const std::complex<double> step = std::polar(1.0, turn);
  std::complex<double> phasor = std::polar(1.0, turn * first);
  std::complex<double> sum = 0;
  for (size_t bin = first; bin < high; ++bin, phasor *= step) {
    const double from = std::max(low - bin, 0.0);
    const double to = std::min(high - bin, 1.0);
    const double middle = (from + to) / 2;
    sum += (to - from) * phasor *
           ((1 - middle) * std::complex<double>(bins_[bin]) +
            middle * step * std::complex<double>(bins_[bin + 1]));
  }
  return std::arg(sum) * 180 / kPi;
}

size_t index_of_largest(std::span<const float> samples) {
  return std::ranges::max_element(samples, {}, [](float sample) { return std::abs(sample); }) -
         samples.begin();
}

FinePeak fine_peak(std::span<const float> samples, size_t index) {
  FinePeak peak{static_cast<double>(index), samples[index]};
  for (int halvings = 1; halvings <= 12; ++halvings) {
    const double step = std::exp2(-halvings);
    for (const double tried : {peak.index - step, peak.index + step}) {
      const double value = value_between_samples(samples, tried);
      if (std::abs(value) > std::abs(peak.value)) peak = {tried, value};
    }
  }
  return peak;
}

}  // namespace twiddle
