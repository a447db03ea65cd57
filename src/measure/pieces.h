#pragma once

#include <complex>
#include <span>
#include <vector>

#include "fft/real_fft.h"
#include "measure/hz_span.h"

// Pieces of a sound, and their spectra.
namespace twiddle {

/// Rises from 0 to 1 as `share` does, and is level beyond.
double raised_cosine(double share);

/// A window in time with soft edges, by its four corners in seconds.
struct Gate {
  double open = 0;
  double full = 0;
  double hold = 0;
  double shut = 0;

  double gain_at(double seconds) const;

  /// The length of a hard window that lets as much noise through.
  double noise_seconds() const { return hold - full + 0.375 * (full - open + shut - hold); }
  Gate moved(double seconds) const {
    return {open + seconds, full + seconds, hold + seconds, shut + seconds};
  }
};

/// Samples on a time axis, with silence before and after them.
struct TimedSound {
  std::span<const float> samples;
  double rate_hz = 0;
  double zero = 0;  ///< The index of time 0, which may lie between samples or outside them.

  ptrdiff_t index_at(double seconds) const { return std::llround(zero + seconds * rate_hz); }
  double seconds_at(double index) const { return (index - zero) / rate_hz; }

  /// Those that exist in that time.
  std::span<const float> between(double from_seconds, double to_seconds) const;

  /// From index_at(gate.open) on.
  std::vector<float> through(const Gate& gate) const;
};

/// The transform that holds so long a sound.
RealFft fft_for(double seconds, double rate_hz);

/// Padded with silence to the transform's size.
std::vector<Complex> padded_spectrum(RealFft& fft, std::vector<float> samples);
std::vector<float> samples_of(RealFft& fft, std::span<const Complex> spectrum);

/// Of bins that are `bin_hz` apart, joined by straight lines.
double mean_power_of(std::span<const Complex> bins, double bin_hz, HzSpan range);

/// The spectrum of what passes a gate.
class PieceSpectrum {
public:
  /// `finest_hz` is the most that its bins may lie apart, where the piece's length does not ask for less.
  PieceSpectrum(const TimedSound& sound, const Gate& gate, double finest_hz = 1000);

  const Gate& gate() const { return gate_; }
  double power(HzSpan range) const { return mean_power_of(bins_, bin_hz_, range); }

  /// The power for each second of steady noise.
  double density(HzSpan range) const { return power(range) / gate_.noise_seconds(); }

  /// Of the mean over the range, against an impulse at time 0.
  double phase_deg(HzSpan range) const;

private:
  Gate gate_;
  double start_seconds_;
  double bin_hz_ = 0;
  std::vector<Complex> bins_;
};

size_t index_of_largest(std::span<const float> samples);

struct FinePeak {
  double index = 0;
  double value = 0;
};

/// The top, between samples, of the peak or trough at that one.
FinePeak fine_peak(std::span<const float> samples, size_t index);

}  // namespace twiddle
