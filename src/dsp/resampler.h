#pragma once

#include <memory>
#include <span>
#include <vector>

#include "dsp/units.h"

struct soxr;

namespace twiddle {

/// Converts interleaved sound to another rate, keeping its timing. It allocates, so it is not for the
/// audio thread. Between equal rates it copies.
class Resampler {
public:
  Resampler(StreamFormat from, double to_rate_hz);

  /// Returns as much output as is ready, valid until the next call.
  std::span<const float> process(std::span<const float> frames);

  /// Returns the rest after the last input, and starts afresh.
  std::span<const float> finish();

private:
  std::span<const float> convert(const float* frames, size_t frame_count);

  size_t channels_;
  double ratio_;
  std::unique_ptr<soxr, void (*)(soxr*)> converter_;
  std::vector<float> output_;
};

}  // namespace twiddle
