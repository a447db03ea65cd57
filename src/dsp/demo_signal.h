#pragma once

#include <complex>
#include <span>
#include <vector>

#include "dsp/noise.h"
#include "dsp/units.h"

namespace twiddle {

/// Something to look at without a microphone: a guitar's open strings, a sung note, a sweep and a wash
/// of noise, over and over.
class DemoSignal {
public:
  static constexpr StreamFormat kFormat{.rate_hz = 48000, .channels = 1};

  void render(std::span<float> samples);

private:
  /// A decaying sine, as a phasor that turns and shrinks by `step` each sample.
  struct Partial {
    std::complex<double> phasor;
    std::complex<double> step;
  };

  void pluck(double frequency_hz);
  double next_string_sample();
  double next_sample();

  size_t frame_ = 0;
  size_t plucked_frames_ = 0;
  double phase_ = 0;
  std::vector<Partial> partials_;
  PinkNoise noise_{kFormat.rate_hz};
};

}  // namespace twiddle
