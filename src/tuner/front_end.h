#pragma once

#include <functional>
#include <span>
#include <vector>

#include "dsp/sliding_frames.h"
#include "dsp/units.h"
#include "tuner/hop.h"
#include "tuner/tuner_input.h"

namespace twiddle {

/// Cuts a stream into hops, free of offset and hum, for an ear to read. Of several channels it chooses the
/// one where notes are played, since their sum could cancel.
class TunerFrontEnd {
public:
  struct Options {
    double clock_ppm = 0;  ///< If positive, the sound card takes that many more samples than it claims.
    double offset_corner_hz = 0;  ///< Against DC, which a short window would spread over the bass.
    double kept_seconds = 0;      ///< Of input().sound().
  };

  TunerFrontEnd(StreamFormat format, Options options);

  /// Calls `on_hop` for each hop that the frames complete. A sample that is no number counts as silence.
  void push(std::span<const float> frames, const std::function<void()>& on_hop);

  double true_rate_hz() const { return true_rate_hz_; }
  size_t hop_frames() const { return history_.shape().hop; }

  // Within `on_hop`.

  double time_seconds() const { return static_cast<double>(hop_count_ * hop_frames()) / true_rate_hz_; }
  const TunerInput& input() const { return inputs_[chosen_input_]; }
  std::span<const float> sound_with_hum() const { return history_.channel(chosen_input_); }

private:
  void remove_offsets(std::span<const float> frames);
  void choose_input();

  double true_rate_hz_;
  double offset_leak_;
  std::vector<double> offsets_;
  std::vector<float> filtered_;
  SlidingFrames history_;
  std::vector<TunerInput> inputs_;
  size_t chosen_input_ = 0;
  size_t hop_count_ = 0;
};

}  // namespace twiddle
