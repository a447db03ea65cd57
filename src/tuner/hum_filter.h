#pragma once

#include <array>
#include <complex>
#include <optional>
#include <span>

#include "dsp/stft.h"

namespace twiddle {

constexpr std::array kMainsHz{50.0, 60.0};

/// Anything louder is taken for a test tone, however steady.
constexpr double kLoudestHumDb = -23;

/// Learns mains hum by its holding level and phase for longer than any string does, and subtracts it, also
/// from under a note.
class HumFilter {
public:
  /// It parts A1 from either mains.
  static constexpr double kWindowSeconds = 0.8;

  HumFilter(double rate_hz, size_t hop_frames, size_t window_frames);

  /// `sound` is the last window. `hop` gets its newest hop, without the hum.
  void step(std::span<const float> sound, std::span<float> hop);

  /// Nothing until there is hum that it has learnt.
  std::optional<double> hum_hz() const;

  /// Whether there is little but hum, so that what is left may be its own error.
  bool leaves_only_traces() const;

private:
  static constexpr int kHarmonicCount = 40;

  /// Its phasors are for the middle of the window.
  struct Harmonic {
    std::complex<double> seen;
    std::complex<double> learnt;
    double steady_amplitude = 0;  ///< As its steady run began.
    int steady_looks = 0;
  };

  struct Mains {
    double nominal_hz = 0;
    double hz = 0;
    bool is_learnt = false;
    std::array<Harmonic, kHarmonicCount> harmonics{};

    static Mains unheard(double nominal_hz) { return {.nominal_hz = nominal_hz, .hz = nominal_hz}; }
  };

  std::complex<double> phasor_at(double frequency_hz) const;
  bool stands_clear(double frequency_hz) const;
  void follow(Mains& mains) const;
  static void learn(Mains& mains);
  void subtract(const Mains& mains, std::span<float> hop) const;
  void forget_hum_that_ended(std::span<const float> with_hum, std::span<const float> without);

  double rate_hz_;
  size_t look_frames_;  ///< From one look to the next.
  size_t frames_since_look_ = 0;
  Stft stft_;
  AlignedVector<Complex> bins_;
  std::array<Mains, kMainsHz.size()> mains_;
  double energy_with_hum_ = 0;
  double energy_without_ = 0;
};

}  // namespace twiddle
