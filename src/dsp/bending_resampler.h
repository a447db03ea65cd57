#pragma once

#include <memory>
#include <span>

struct soxr;

namespace twiddle {

/// Converts live sound between two clocks, at a ratio that can be bent a little while it runs.
class BendingResampler {
public:
  /// With no more than this going in or coming out at a time, it never allocates.
  static constexpr size_t kPieceFrames = 256;

  /// `ratio` is input frames to an output frame. Throws std::runtime_error if it cannot be had.
  BendingResampler(double ratio, size_t channels, double largest_bend);

  // Audio thread, wait-free.

  /// Takes all of `in`, and returns how many frames it put into `out`. The rest comes with the next call.
  size_t convert(std::span<const float> in, std::span<float> out) noexcept;

  /// From now on it reads faster by that share.
  void set_bend(double bend) noexcept;

private:
  const double ratio_;
  const size_t channels_;
  std::unique_ptr<soxr, void (*)(soxr*)> converter_;
};

}  // namespace twiddle
