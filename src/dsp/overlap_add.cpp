#include "dsp/overlap_add.h"

#include <algorithm>

#include "fft/vector_math.h"

namespace twiddle {
namespace {

/// Products are summed this many at a time, which saves most trips of the sum through memory.
constexpr size_t kPartitionsPerBatch = 4;

}  // namespace

OverlapAdd::OverlapAdd(std::span<const float> taps, size_t block_frames, size_t head_start_frames)
    : block_frames_(block_frames),
      partition_count_(std::max<size_t>((taps.size() + block_frames - 1) / block_frames, 1)),
      stride_(block_frames + kComplexPerCacheLine),
      fft_(2 * block_frames),
      filter_spectra_(partition_count_ * stride_),
      input_spectra_(partition_count_ * stride_),
      older_products_(fft_.bin_count()),
      all_products_(fft_.bin_count()),
      padded_block_(fft_.size()),
      convolved_(fft_.size()),
      previous_convolved_(fft_.size()),
      filled_(head_start_frames) {
  for (size_t partition = 0; partition < partition_count_; ++partition) {
    const std::span<const float> rest = taps.subspan(partition * block_frames);
    std::copy_n(rest.begin(), std::min(rest.size(), block_frames), padded_block_.begin());
    fft_.forward(padded_block_, std::span(filter_spectra_).subspan(partition * stride_));
    std::fill_n(padded_block_.begin(), block_frames, 0.0F);
  }
}

void OverlapAdd::convolve_now(std::span<const float> in, std::span<float> out) noexcept {
  const size_t start = filled_;
  append(in);
  // Samples left from the last block would not change the result, but would add to its rounding noise.
  if (start == 0) std::fill(padded_block_.begin() + filled_, padded_block_.begin() + block_frames_, 0.0F);
  convolve_block();
  add_samples(std::span(convolved_).subspan(start, in.size()),
              std::span(previous_convolved_).subspan(block_frames_ + start), out);
  if (filled_ == block_frames_) {
    std::swap(convolved_, previous_convolved_);
    start_next_block();
  }
}

void OverlapAdd::add_one_block_late(std::span<const float> in, std::span<float> out) noexcept {
  add_samples(out, std::span(previous_convolved_).subspan(filled_), out);
  append(in);
  if (filled_ < block_frames_) {
    // Aims to be done by three quarters of the block, to keep clear of the transforms at its end.
    const size_t due = std::min(partition_count_, 1 + partition_count_ * filled_ * 4 / (3 * block_frames_));
    if (due >= next_partition_ + kPartitionsPerBatch || due == partition_count_) sum_older_products(due);
    return;
  }
  convolve_block();
  add_samples(std::span(previous_convolved_).subspan(block_frames_), convolved_, convolved_);
  std::swap(convolved_, previous_convolved_);
  start_next_block();
}

void OverlapAdd::append(std::span<const float> in) noexcept {
  std::ranges::copy(in, padded_block_.begin() + filled_);
  filled_ += in.size();
}

void OverlapAdd::sum_older_products(size_t partition_end) noexcept {
  while (next_partition_ < partition_end) {
    size_t slot = newest_slot_ + next_partition_;
    if (slot >= partition_count_) slot -= partition_count_;
    const size_t count = std::min(partition_end - next_partition_, partition_count_ - slot);
    add_spectrum_products(older_products_, {input_spectrum(slot).data(), stride_},
                          {&filter_spectra_[next_partition_ * stride_], stride_}, count, older_products_);
    next_partition_ += count;
  }
}

/// Circular convolution: transform, multiply the spectra, transform back.
void OverlapAdd::convolve_block() noexcept {
  sum_older_products(partition_count_);
  const std::span<Complex> newest = input_spectrum(newest_slot_);
  fft_.forward(padded_block_, newest);
  add_spectrum_products(older_products_, {newest.data(), stride_}, {filter_spectra_.data(), stride_}, 1,
                        all_products_);
  fft_.inverse(all_products_, convolved_);
}

void OverlapAdd::start_next_block() noexcept {
  newest_slot_ = (newest_slot_ == 0 ? partition_count_ : newest_slot_) - 1;
  filled_ = 0;
  next_partition_ = 1;
  if (partition_count_ > 1)
    std::fill_n(reinterpret_cast<float*>(older_products_.data()), 2 * fft_.bin_count(), 0);
}

std::span<Complex> OverlapAdd::input_spectrum(size_t slot) noexcept {
  return std::span(input_spectra_).subspan(slot * stride_, fft_.bin_count());
}

}  // namespace twiddle
