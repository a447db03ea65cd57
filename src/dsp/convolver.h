#pragma once

#include <span>

#include "dsp/matrix_convolver.h"

namespace twiddle {

/// A MatrixConvolver of one channel.
class Convolver {
public:
  struct Tuning {
    size_t typical_call_frames = 128;
    size_t channel = 0;
  };

  Convolver(std::span<const float> impulse_response, Tuning tuning)
      : matrix_(single_path(impulse_response), tuning.typical_call_frames) {}

  void process(std::span<float> samples) noexcept { matrix_.process({&samples, 1}); }

  bool is_silent() const noexcept { return matrix_.is_silent(); }

private:
  static FirMatrix single_path(std::span<const float> taps) {
    FirMatrix matrix(1);
    matrix.at(0, 0).assign(taps.begin(), taps.end());
    return matrix;
  }

  MatrixConvolver matrix_;
};

}  // namespace twiddle
