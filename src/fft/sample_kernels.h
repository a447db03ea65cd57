#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

// The loops that every sample passes on its way in or out. All are wait-free. The first span sets the
// count, and the others must be long enough.
namespace twiddle {

/// `side` is 0 for left and 1 for right.
void extract_side(std::span<const float> stereo_frames, size_t side, std::span<float> out) noexcept;

void insert_side(std::span<const float> samples, size_t side, std::span<float> stereo_frames) noexcept;

/// False if any sample is NaN, or further from zero than `limit`.
bool are_all_within(std::span<const float> samples, float limit) noexcept;

/// Random generators side by side. None may be zero.
using DitherStates = std::array<uint32_t, 32>;

/// Rounds to `bits`, saturating, after adding triangular noise of up to ±`dither_steps`. The results fill
/// their integers from the top, and are the same on every vector target.
void round_samples(std::span<const float> samples, int bits, float dither_steps, DitherStates& states,
                   std::span<int32_t> out) noexcept;

}  // namespace twiddle
