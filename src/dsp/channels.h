#pragma once

#include <span>
#include <string>
#include <utility>
#include <vector>

#include "dsp/units.h"

// The functions on samples are wait-free.
namespace twiddle {

/// Where each channel plays, by Equalizer APO's names: L R C LFE RL RR RC SL SR. Empty where unknown.
using Speakers = std::vector<std::string>;

/// The order of WAV and FLAC files.
Speakers default_speakers(size_t channels);

/// A format together with where its channels play. Sound carries this from decoder or device onwards.
struct SoundLayout : StreamFormat {
  SoundLayout() = default;
  SoundLayout(double rate, Speakers names) : StreamFormat{rate, names.size()}, speakers(std::move(names)) {}

  bool operator==(const SoundLayout&) const = default;

  Speakers speakers = default_speakers(channels);
};

/// Copies one channel out of interleaved frames.
void extract_channel(std::span<const float> frames, size_t channels, size_t channel,
                     std::span<float> out) noexcept;

/// Copies one channel into interleaved frames.
void insert_channel(std::span<const float> samples, size_t channels, size_t channel,
                    std::span<float> frames) noexcept;

/// Silences NaN, infinity and values that would overflow a transform. Returns how many there were.
size_t silence_broken_samples(std::span<float> samples) noexcept;

}  // namespace twiddle
