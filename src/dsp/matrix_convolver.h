#pragma once

#include <span>
#include <vector>

#include "dsp/fir_matrix.h"
#include "dsp/overlap_add.h"
#include "fft/buffers.h"

namespace twiddle {

/// Streams audio through a matrix of FIR filters with no added delay.
///
/// The start of the filters runs in short blocks, at once. Each later stretch runs in longer, cheaper
/// blocks and begins one such block into the filters, so being a block late is exactly on time.
/// A path of one tap is a plain product, and so is bit-exact for a tap of 1.
class MatrixConvolver {
public:
  /// `typical_call_frames` only tunes the cost: calls of any size give the same result.
  MatrixConvolver(const FirMatrix& taps, size_t typical_call_frames);

  /// Audio thread, wait-free. Works in place on all of the matrix's channels, which are equally long.
  void process(std::span<const std::span<float>> channels) noexcept;

  bool is_silent() const noexcept;

private:
  struct CrossGain {
    size_t output;
    size_t input;
    float gain;
  };

  void apply_gains(const PlanarPiece& piece) noexcept;

  size_t longest_piece_frames_;
  std::vector<float> own_gains_;  ///< From each channel to itself.
  std::vector<CrossGain> cross_gains_;
  AlignedVector<float> dry_;  ///< A piece of each channel, for the cross gains.
  std::vector<OverlapAdd> stages_;
};

}  // namespace twiddle
