#pragma once

#include <span>

#include "fft/buffers.h"
#include "fft/real_fft.h"

namespace twiddle {

/// Overlap-add convolution with a filter cut into partitions of one block each.
///
/// A block and a partition, each padded with a block of zeros, convolve circularly without wrapping.
/// The products of their spectra are summed over the partitions. The first half of the inverse
/// transform is this block's output, and the second half overlaps the next block's.
///
/// All methods but the constructor are for the audio thread, and wait-free.
class OverlapAdd {
public:
  /// The first block is taken to hold `head_start_frames` of silence already.
  OverlapAdd(std::span<const float> taps, size_t block_frames, size_t head_start_frames);

  /// The most samples that the next call may bring.
  size_t frames_left_in_block() const noexcept { return block_frames_ - filled_; }

  /// Sets `out` to the convolution with no delay, by transforming the block as far as it is filled.
  /// `out` may be `in`.
  void convolve_now(std::span<const float> in, std::span<float> out) noexcept;

  /// Adds to `out` the convolution of one block ago. Only full blocks are transformed, and the products
  /// of older blocks are spread over the calls in between, so that no call takes long.
  void add_one_block_late(std::span<const float> in, std::span<float> out) noexcept;

private:
  void append(std::span<const float> in) noexcept;
  void sum_older_products(size_t partition_end) noexcept;
  void convolve_block() noexcept;
  void start_next_block() noexcept;
  std::span<Complex> input_spectrum(size_t slot) noexcept;

  size_t block_frames_;
  size_t partition_count_;
  size_t stride_;  ///< From one spectrum to the next.
  RealFft fft_;
  AlignedVector<Complex> filter_spectra_;
  AlignedVector<Complex> input_spectra_;  ///< A ring: the block p blocks ago is p slots after the newest.
  AlignedVector<Complex> older_products_;
  AlignedVector<Complex> all_products_;
  AlignedVector<float> padded_block_;
  AlignedVector<float> convolved_;
  AlignedVector<float> previous_convolved_;
  size_t newest_slot_ = 0;
  size_t filled_;
  size_t next_partition_ = 1;
};

}  // namespace twiddle
