#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>
#include <vector>

namespace twiddle {

/// Follows the noise under sound as it comes: in each bin, the least that the smoothed power has been of
/// late. It believes that only in a pause, since music has such a least too. Once made, it is wait-free.
class NoiseTracker {
public:
  NoiseTracker(size_t bin_count, double hop_seconds)
      : frames_in_part_(static_cast<size_t>(kPartSeconds / hop_seconds) + 1),
        smoothing_(static_cast<float>(std::min(1.0, hop_seconds / kSmoothingSeconds))),
        smoothed_(bin_count),
        least_in_parts_(kPartCount, std::vector<float>(bin_count, kUnknown)),
        least_before_(bin_count, kUnknown),
        noise_(bin_count) {}

  void add(std::span<const float> power) noexcept {
    ++frame_count_;
    const float weight = std::max(smoothing_, 1.0F / frame_count_);
    for (size_t k = 0; k < power.size(); ++k) smoothed_[k] += weight * (power[k] - smoothed_[k]);
    if (frame_count_ * smoothing_ < 2) return;  // A mean of few frames has deep holes.
    if (frame_count_ % frames_in_part_ == 0) begin_part();
    std::vector<float>& least = least_in_parts_[part_];
    for (size_t k = 0; k < power.size(); ++k) least[k] = std::min(least[k], smoothed_[k]);
    if (frame_count_ < frames_in_part_) return;  // Until then, the first note would pass for noise.
    judge();
  }

  /// Zero until there has been a pause, and for the first second.
  std::span<const float> noise() const noexcept { return noise_; }

private:
  static constexpr double kSmoothingSeconds = 0.15;

  /// Together longer than a held note or a phrase, and what a noise that has grown takes to be followed.
  static constexpr double kPartSeconds = 1;
  static constexpr size_t kPartCount = 8;

  /// Of steady noise, at that smoothing and over that time.
  static constexpr float kMeanOverLeast = 2.4F;

  /// In a pause the least is more than this share of the amplitude, for noise that wavers too.
  static constexpr float kPauseShare = 0.56F;

  /// A chord that dies away passes through its least, but does not stay there.
  static constexpr double kShortestPauseSeconds = 0.3;

  /// What falls to this share of itself was no steady noise, or has stopped.
  static constexpr float kGoneShare = 0.55F;

  static constexpr float kUnknown = std::numeric_limits<float>::max();

  void judge() noexcept {
    const std::vector<float>& least = least_in_parts_[part_];
    const auto least_of = [&](size_t k) { return std::min(least[k], least_before_[k]); };
    float least_sum = 0;
    float present_sum = 0;
    for (size_t k = 0; k < least.size(); ++k) {
      least_sum += std::sqrt(least_of(k));
      present_sum += std::sqrt(smoothed_[k]);
    }
    quiet_frames_ = least_sum > kPauseShare * present_sum ? quiet_frames_ + 1 : 0;
    const bool is_pause = quiet_frames_ > kShortestPauseSeconds / kPartSeconds * frames_in_part_;
    if (is_pause) least_sum_in_pause_ = least_sum;
    if (least_sum < kGoneShare * least_sum_in_pause_) std::ranges::fill(noise_, 0.0F);
    for (size_t k = 0; k < least.size(); ++k)
      noise_[k] = std::min(kMeanOverLeast * least_of(k), is_pause ? kUnknown : noise_[k]);
  }

  void begin_part() noexcept {
    part_ = (part_ + 1) % kPartCount;
    std::ranges::fill(least_in_parts_[part_], kUnknown);
    std::ranges::fill(least_before_, kUnknown);
    for (const std::vector<float>& least : least_in_parts_) {
      for (size_t k = 0; k < least.size(); ++k) least_before_[k] = std::min(least_before_[k], least[k]);
    }
  }

  size_t frames_in_part_;
  float smoothing_;
  size_t frame_count_ = 0;
  size_t part_ = 0;
  size_t quiet_frames_ = 0;
  float least_sum_in_pause_ = 0;
  std::vector<float> smoothed_;
  std::vector<std::vector<float>> least_in_parts_;
  std::vector<float> least_before_;
  std::vector<float> noise_;
};

}  // namespace twiddle
