#pragma once

#include <cstdint>
#include <span>

#include "fft/sample_kernels.h"

namespace twiddle {

/// Rounds to integers of 8 to 32 bits, saturating. With dither, a triangular noise of ±1 step turns the
/// rounding error into an even hiss that does not follow the music.
class Quantiser {
public:
  Quantiser(int bits, bool dithers);

  /// The results fill their integers from the top, as libsndfile takes them.
  void quantise(std::span<const float> samples, std::span<int32_t> out);

private:
  int bits_;
  float dither_steps_;
  DitherStates states_{};
};

}  // namespace twiddle
