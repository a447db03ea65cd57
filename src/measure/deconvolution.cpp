#include "measure/deconvolution.h"

#include "dsp/median.h"
#include "dsp/units.h"

namespace twiddle {
namespace {

constexpr double kLongestTailSeconds = 6;  ///< After the signal.
constexpr double kSubsonicHz = 17;

/// Below its start the sweep is faint. On a clean wire, dividing by it still gives the true response down to
/// 0 Hz, and so an impulse with nothing ahead of it. Rumble would swamp all else, and gets this much power
/// added to the divisor.
double subsonic_damping(std::span<const Complex> heard, std::span<const Complex> played, double bin_hz) {
  constexpr HzSpan kRumble{0, 4};
  constexpr HzSpan kLowestOctave{20, 40};
  constexpr double kRumbleMargin = 100;
  const double full = mean_power_of(played, bin_hz, kLowestOctave);
  const double gain = mean_power_of(heard, bin_hz, kLowestOctave) / full;
  if (gain <= 0) return full;
  const double rumble =
      mean_power_of(heard, bin_hz, kRumble) / gain - 2 * mean_power_of(played, bin_hz, kRumble);
  return std::clamp(kRumbleMargin * rumble, 1e-10 * full, 0.1 * full);
}

}  // namespace

Deconvolution deconvolve(const TimedSound& recording, RecorderClock clock, double level_db, bool has_marks) {
  const double rate_hz = clock.rate_hz();
  constexpr double kEdgeSeconds = 0.02;
  const double from_seconds = std::max(kWakeToneSeconds, recording.seconds_at(0));
  const double to_seconds =
      std::min(kSignalSeconds + kLongestTailSeconds, recording.seconds_at(recording.samples.size()));
  const Gate gate{from_seconds, from_seconds + kEdgeSeconds, to_seconds - kEdgeSeconds, to_seconds};

  // Without a recorder's offset, which would end in a step.
  const std::span<const float> used = recording.between(from_seconds, to_seconds);
  const double offset = upper_median_of({used.begin(), used.end()});
  std::vector<float> samples(std::llround(to_seconds * rate_hz) + 1);
  const ptrdiff_t first = used.data() - recording.samples.data() - recording.index_at(0);
  for (size_t n = 0; n < used.size(); ++n)
    samples[first + n] = static_cast<float>((used[n] - offset) * gate.gain_at((first + n) / rate_hz));

  const double ahead_seconds = sweep_seconds_at(kHighestAudibleHz) - kWakeToneSeconds;
  RealFft fft = fft_for(ahead_seconds + to_seconds - kFirstMarkSeconds, rate_hz);
  const double bin_hz = rate_hz / fft.size();
  std::vector<Complex> spectrum = padded_spectrum(fft, std::move(samples));
  const std::vector<Complex> played =
      padded_spectrum(fft, signal_parts(clock, level_db, {.marks = has_marks}));
  const double damping = subsonic_damping(spectrum, played, bin_hz);
  const SweepTop top(clock.nominal_hz);
  for (size_t bin = 0; bin < spectrum.size(); ++bin) {
    const double hz = bin * bin_hz;
    const double kept = raised_cosine((top.fade_hz - hz) / (top.fade_hz - top.known_hz));
    const double divisor = std::norm(played[bin]) + damping * raised_cosine(2 - 2 * hz / kSubsonicHz);
    spectrum[bin] *= kept > 0 ? std::conj(played[bin]) * static_cast<float>(kept / divisor) : 0;
  }
  Deconvolution result{samples_of(fft, spectrum), static_cast<size_t>(ahead_seconds * rate_hz), from_seconds,
                       to_seconds};
  std::rotate(result.samples.begin(), result.samples.end() - static_cast<ptrdiff_t>(result.zero),
              result.samples.end());
  return result;
}

}  // namespace twiddle
