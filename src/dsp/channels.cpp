#include "dsp/channels.h"

#include <algorithm>
#include <cmath>

#include "fft/sample_kernels.h"

namespace twiddle {

Speakers default_speakers(size_t channels) {
  switch (channels) {
    case 1: return {"C"};
    case 2: return {"L", "R"};
    case 3: return {"L", "R", "C"};
    case 4: return {"L", "R", "RL", "RR"};
    case 5: return {"L", "R", "C", "RL", "RR"};
    case 6: return {"L", "R", "C", "LFE", "RL", "RR"};
    case 7: return {"L", "R", "C", "LFE", "RC", "SL", "SR"};
    case 8: return {"L", "R", "C", "LFE", "RL", "RR", "SL", "SR"};
    default: return Speakers(channels);
  }
}

void extract_channel(std::span<const float> frames, size_t channels, size_t channel,
                     std::span<float> out) noexcept {
  const size_t count = frames.size() / channels;
  if (channels == 1) {
    std::ranges::copy(frames, out.begin());
  } else if (channels == 2) {
    extract_side(frames, channel, out);
  } else {
    for (size_t n = 0; n < count; ++n) out[n] = frames[n * channels + channel];
  }
}

void insert_channel(std::span<const float> samples, size_t channels, size_t channel,
                    std::span<float> frames) noexcept {
  if (channels == 1) {
    std::ranges::copy(samples, frames.begin());
  } else if (channels == 2) {
    insert_side(samples, channel, frames);
  } else {
    for (size_t n = 0; n < samples.size(); ++n) frames[n * channels + channel] = samples[n];
  }
}

size_t silence_broken_samples(std::span<float> samples) noexcept {
  constexpr float kLargestSample = 1e10F;  // 200 dB over full scale.
  if (are_all_within(samples, kLargestSample)) return 0;
  size_t broken = 0;
  for (float& sample : samples) {
    if (std::abs(sample) <= kLargestSample) continue;
    sample = 0;
    ++broken;
  }
  return broken;
}

}  // namespace twiddle
