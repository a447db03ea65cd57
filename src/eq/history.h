#pragma once

#include <atomic>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

namespace twiddle {

/// The last few seconds of a signal, addressed by frame number. The audio thread writes; any thread
/// reads. Samples are atomic, so a reader that falls a whole lap behind gets wrong sound but no race.
class History {
public:
  History(size_t channels, size_t least_frames)
      : capacity_(least_frames == 0 ? 0 : std::bit_ceil(least_frames)), samples_(channels * capacity_) {}

  size_t capacity() const noexcept { return capacity_; }

  /// How far back another thread can read while the writing goes on.
  size_t safe_frames() const noexcept { return capacity_ * 7 / 8; }

  void write(size_t channel, uint64_t first_frame, std::span<const float> samples) noexcept {
    if (capacity_ == 0) return;
    std::atomic<float>* const lane = &samples_[channel * capacity_];
    const size_t mask = capacity_ - 1;
    for (const float sample : samples) lane[first_frame++ & mask].store(sample, std::memory_order_relaxed);
  }

  void read(size_t channel, uint64_t first_frame, std::span<float> samples) const noexcept {
    const std::atomic<float>* const lane = &samples_[channel * capacity_];
    const size_t mask = capacity_ - 1;
    for (float& sample : samples) sample = lane[first_frame++ & mask].load(std::memory_order_relaxed);
  }

private:
  size_t capacity_;
  std::vector<std::atomic<float>> samples_;
};

}  // namespace twiddle
