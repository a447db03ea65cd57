#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <span>

#include "fft/sample_kernels.h"
#include "formats/audio/audio_info.h"

namespace twiddle {

/// Finds the samples that a format cannot hold. Integers end one step short of 1, and companded ones sooner.
class OverloadMeter {
public:
  explicit OverloadMeter(SampleFormat format) {
    const int bits = integer_bits(format);
    step_ = bits == 0 ? 0 : std::ldexp(1.0, 1 - bits);
    const bool is_companded = format == SampleFormat::kMuLaw || format == SampleFormat::kALaw;
    largest_ = is_companded ? full_scale_of(format) : 1 - step_;
    // Within half a step, a sample is only rounded.
    upper_limit_ = size_of(static_cast<float>(largest_ + step_ / 2));
    lower_limit_ = size_of(static_cast<float>((is_companded ? largest_ : 1) + step_ / 2));
  }

  void add(std::span<const float> samples) {
    if (are_all_within(samples, std::bit_cast<float>(std::min({peak_, upper_limit_, lower_limit_})))) return;
    int32_t peak = peak_;
    uint32_t clipped = 0;
    const int32_t upper_limit = upper_limit_;
    const int32_t lower_limit = lower_limit_;
    for (const float sample : samples) {
      const int32_t size = size_of(sample);
      peak = std::max(peak, size);
      clipped += size > (std::bit_cast<int32_t>(sample) < 0 ? lower_limit : upper_limit) ? 1 : 0;
    }
    peak_ = peak;
    clipped_samples_ += clipped;
  }

  uint64_t clipped_samples() const { return clipped_samples_; }

  /// Over the format's largest value.
  double peak_db() const { return amplitude_to_db(std::bit_cast<float>(peak_) / largest_); }

  /// What brings the peak down to where even its dither fits, or 0 if nothing clips.
  double needed_lowering_db() const {
    if (clipped_samples_ == 0) return 0;
    return peak_db() + std::max(kLeastMarginDb, -amplitude_to_db(1 - step_ / largest_));
  }

private:
  static constexpr double kLeastMarginDb = 0.002;  ///< So that no meter takes the peak for a clipped one.

  /// As an integer, which orders as the floats do and which the compiler compares in vectors.
  static int32_t size_of(float sample) { return std::bit_cast<int32_t>(sample) & 0x7FFFFFFF; }

  double step_;
  double largest_;
  int32_t upper_limit_;
  int32_t lower_limit_;
  int32_t peak_ = 0;
  uint64_t clipped_samples_ = 0;
};

}  // namespace twiddle
