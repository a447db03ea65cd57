#pragma once

#include <array>
#include <span>
#include <vector>

#include "analysis/spectrum.h"

namespace twiddle {

constexpr std::array<Named<int>, 6> kBandsPerOctave{{
    {1, "1", "1 octave"},
    {3, "3", "1/3 octave"},
    {6, "6", "1/6 octave"},
    {12, "12", "1/12 octave"},
    {24, "24", "1/24 octave"},
    {48, "48", "1/48 octave"},
}};

struct OctaveBand {
  double low_hz = 0;
  double centre_hz = 0;
  double high_hz = 0;
};

/// The base-ten bands of IEC 61260 that reach into 20 Hz to 20 kHz and are centred below half the rate.
std::vector<OctaveBand> octave_bands(int per_octave, double rate_hz);

/// A power of two, at which a Hann window keeps a tone within the lowest band; at most kMostFftSize.
size_t fft_size_for_bands(int per_octave, double rate_hz);

/// The power of all sound between two frequencies: a sum, so it is the same for any window and size.
double power_between(const Spectrum& spectrum, double low_hz, double high_hz);

/// At three quarters' overlap, Hann windows give every sample the same weight.
constexpr SpectrumOptions kLeqSpectrum{.fft_size = 16384, .overlap_percent = 75};

/// The level of all sound in the bands from 20 Hz to 20 kHz. Of a long average, that is Leq.
inline double audible_level_db(const Spectrum& spectrum) {
  return power_to_db(power_between(spectrum, 17.8, 22400));
}

/// The mean of the bins over a fraction of an octave around each of `centres_hz`: it steadies the picture
/// of noise, and lowers tones.
void smoothed_levels_db(const Spectrum& spectrum, int per_octave, std::span<const double> centres_hz,
                        std::span<float> levels_db);

}  // namespace twiddle
