#pragma once

#include <span>
#include <string>
#include <vector>

// All but default_speakers() are wait-free.
namespace twiddle {

/// Where each channel plays, by Equalizer APO's names: L R C LFE RL RR RC SL SR. Empty where unknown.
using Speakers = std::vector<std::string>;

/// The order of WAV and FLAC files.
Speakers default_speakers(size_t channels);

/// Copies one channel out of interleaved frames.
void extract_channel(std::span<const float> frames, size_t channels, size_t channel,
                     std::span<float> out) noexcept;

/// Copies one channel into interleaved frames.
void insert_channel(std::span<const float> samples, size_t channels, size_t channel,
                    std::span<float> frames) noexcept;

/// Silences NaN, infinity and values that would overflow a transform. Returns how many there were.
size_t silence_broken_samples(std::span<float> samples) noexcept;

}  // namespace twiddle
