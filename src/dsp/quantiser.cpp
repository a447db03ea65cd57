#include "dsp/quantiser.h"

#include <random>

namespace twiddle {

Quantiser::Quantiser(int bits, bool dithers) : bits_(bits), dither_steps_(dithers ? 1 : 0) {
  std::mt19937 seeds(1);  // The same input gives the same file.
  for (uint32_t& state : states_) state = seeds() | 1;
}

void Quantiser::quantise(std::span<const float> samples, std::span<int32_t> out) {
  round_samples(samples, bits_, dither_steps_, states_, out);
}

}  // namespace twiddle
