#include "dsp/quantiser.h"

#include <algorithm>
#include <cmath>
#include <random>

namespace twiddle {

Quantiser::Quantiser(int bits, bool dithers) : bits_(bits), dither_step_(dithers ? 0x1p-16F : 0) {
  std::mt19937 seeds(1);  // The same input gives the same file.
  for (uint32_t& state : states_) state = seeds() | 1;
}

void Quantiser::quantise(std::span<const float> samples, std::span<int32_t> out) {
  const float scale = std::ldexp(1.0F, bits_ - 1);
  const float highest = std::min(scale - 1, std::nextafter(scale, 0.0F));
  const float dither_step = dither_step_;
  const int shift = 32 - bits_;
  constexpr float kJustUnderHalf = 0.49999997F;
  std::array<uint32_t, kLanes> states = states_;
  const auto convert = [&](float sample, uint32_t& state) {
    state ^= state << 13;  // Marsaglia's xorshift.
    state ^= state >> 17;
    state ^= state << 5;
    const int32_t triangle = static_cast<int32_t>(state >> 16) - static_cast<int32_t>(state & 0xFFFF);
    const float value =
        std::min(highest, std::max(-scale, sample * scale + static_cast<float>(triangle) * dither_step));
    return static_cast<int32_t>(value + std::copysign(kJustUnderHalf, value))
           << shift;  // std::lrint is scalar.
  };
  size_t at = 0;
  for (; at + kLanes <= samples.size(); at += kLanes) {
    for (size_t lane = 0; lane < kLanes; ++lane) out[at + lane] = convert(samples[at + lane], states[lane]);
  }
  for (; at < samples.size(); ++at) out[at] = convert(samples[at], states[0]);
  states_ = states;
}

}  // namespace twiddle
