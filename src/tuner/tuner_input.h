#pragma once

#include <deque>
#include <span>
#include <vector>

#include "dsp/sliding_frames.h"
#include "tuner/hum_filter.h"

namespace twiddle {

/// One channel as the tuner hears it: without hum, and with how far it has risen over its own floor.
class TunerInput {
public:
  TunerInput(double rate_hz, SlidingFrames::Shape raw, size_t kept_frames);

  /// Once a hop, with the last HumFilter::kWindowSeconds.
  void step(std::span<const float> raw);

  std::span<const float> sound() const { return sound_; }
  const HumFilter& hum() const { return hum_; }

  /// Whether it is soft, and little more than has been there for seconds or from the start.
  bool is_background() const;

  /// Its power, with its floor counting for little. Greatest where notes are played.
  double activity() const { return activity_; }

private:
  size_t hop_frames_;
  HumFilter hum_;
  std::vector<float> sound_;
  std::deque<double> hop_powers_;
  double power_ = 0;
  double floor_power_ = 0;
  double activity_ = 0;
};

}  // namespace twiddle
