#pragma once

#include <span>
#include <vector>

#include "dsp/overlap_add.h"
#include "fft/buffers.h"

namespace twiddle {

/// Streams audio through a long FIR filter with no added delay.
///
/// The start of the filter runs in short blocks, at once. Each later stretch runs in longer, cheaper
/// blocks and begins one such block into the filter, so being a block late is exactly on time.
class Convolver {
public:
  /// These only tune the cost: any call size gives the same result.
  struct Tuning {
    size_t typical_call_frames = 128;
    size_t channel = 0;  ///< Channels take turns with their long transforms, so that no callback gets all.
  };

  Convolver(std::span<const float> impulse_response, Tuning tuning);

  /// Audio thread, wait-free. Takes any number of samples.
  void process(std::span<float> samples) noexcept;

  bool is_silent() const noexcept { return stages_.empty() && gain_ == 0; }

private:
  float gain_ = 0;                  ///< All there is to a filter of one tap, which stays bit-exact.
  std::vector<OverlapAdd> stages_;  ///< Shortest block first.
  AlignedVector<float> dry_;
};

}  // namespace twiddle
