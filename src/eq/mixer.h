#pragma once

#include <functional>
#include <vector>

#include "dsp/fir_matrix.h"
#include "eq/room_taps.h"

namespace twiddle {

/// Multiplies the mixes of a flow out into one filter from each input to each output.
class Mixer {
public:
  using DesignTone = std::function<ChannelTaps(const ToneChain&)>;

  struct Result {
    FirMatrix taps{0};
    size_t lead_frames = 0;  ///< The same on all paths.
    double error_db = 0;
  };

  Mixer(size_t channels, double rate_hz) : channels_(channels), rate_hz_(rate_hz) {}

  /// The mixes that begin as in the last call are not worked out again, so `design_tone` must give the same.
  /// Throws std::runtime_error past the limits.
  Result mix(const std::vector<Mix>& mixes, const std::vector<Lane>& outputs, const DesignTone& design_tone);

private:
  /// A signal as the filters from each input.
  struct Row {
    std::vector<std::vector<float>> taps;
    size_t lead_frames = 0;
    double error_db = 0;
  };

  Row row_of(const Lane& lane, const DesignTone& design_tone);
  Row sum_of(const Mix& mix, const DesignTone& design_tone);
  void spend(size_t taps);

  size_t channels_;
  double rate_hz_;
  std::vector<Mix> mixes_;
  std::vector<Row> rows_;  ///< Of those mixes.
  size_t spent_taps_ = 0;
};

}  // namespace twiddle
