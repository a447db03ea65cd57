#pragma once

#include <span>
#include <vector>

#include "dsp/stage_layout.h"
#include "fft/buffers.h"
#include "fft/padded_fft.h"

namespace twiddle {

/// The same stretch of each of some channels.
struct PlanarPiece {
  std::span<float> operator[](size_t channel) const noexcept {
    return channels[channel].subspan(start, frames);
  }

  std::span<const std::span<float>> channels;
  size_t start = 0;
  size_t frames = 0;
};

/// Overlap-add convolution with filters cut into partitions of one block each.
///
/// A block and a partition, each padded with a block of zeros, convolve without wrapping. The products
/// of their spectra are summed over all partitions that lead to an output. The first half of the inverse
/// transform is this block's output, and the second half overlaps the next block's.
///
/// All methods but the constructor are for the audio thread, and wait-free.
class OverlapAdd {
public:
  /// The first block is taken to hold `head_start_frames` of silence already.
  OverlapAdd(const StagePlan& plan, size_t head_start_frames);

  /// The most frames that the next piece may bring.
  size_t frames_left_in_block() const noexcept { return block_frames_ - filled_; }

  void take_input(const PlanarPiece& piece) noexcept;

  /// Adds the convolution of the piece just taken, by transforming the block as far as it is filled.
  /// A late stage adds that of one block ago instead. It transforms only full blocks, and spreads the
  /// products of older ones over the calls in between, so that no call takes long.
  void add_output(const PlanarPiece& piece) noexcept;

private:
  struct Input {
    size_t channel = 0;
    size_t slot_count = 0;
    size_t newest_slot = 0;
    AlignedVector<float> block;
    AlignedVector<float> spectra;  ///< A ring: the block of n blocks ago is n slots after the newest.
  };

  struct Term {
    size_t input;  ///< Its place in `inputs_`.
    size_t age;
  };

  struct Output {
    size_t channel = 0;
    std::vector<Term> terms;                       ///< Oldest first.
    std::array<size_t, kSumsAtOnce> older_than{};  ///< How many terms are older than each age.
    size_t cycle_blocks = 1;  ///< A cycle's first block sums for the others too, as far as their input is in.
    size_t place_in_cycle = 0;
    size_t summed_bins = 0;  ///< Up to here, this block's older sum is complete.
    AlignedVector<float> filter_spectra;
    AlignedVector<float> older_sums;  ///< For each block of the cycle: all but the products of that block.
    AlignedVector<float> convolved;
    AlignedVector<float> previous_convolved;

    bool sums_ahead() const noexcept { return cycle_blocks > 1 && place_in_cycle == 0; }
    size_t terms_summed_ahead() const noexcept {
      return place_in_cycle == 0 ? 0 : older_than[place_in_cycle];
    }
  };

  void add_now(const PlanarPiece& piece) noexcept;
  void add_late(const PlanarPiece& piece) noexcept;
  void transform_inputs() noexcept;
  std::span<const SpectrumTerm> factors(const Output& output, size_t first, size_t end,
                                        size_t sum_count) noexcept;
  void sum_older_terms(Output& output, size_t end_bin) noexcept;
  void convolve(Output& output) noexcept;
  void start_next_block() noexcept;

  size_t block_frames_;
  bool is_late_;
  size_t stride_;  ///< From one spectrum to the next.
  PaddedFft fft_;
  std::vector<Input> inputs_;
  std::vector<Output> outputs_;
  std::vector<SpectrumTerm> factors_;
  AlignedVector<float> whole_sum_;
  size_t filled_;
};

}  // namespace twiddle
