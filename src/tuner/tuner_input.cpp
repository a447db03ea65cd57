#include "tuner/tuner_input.h"

#include <algorithm>
#include <numeric>

#include "dsp/units.h"

namespace twiddle {
namespace {

/// Whole periods of both mains, so that hum has a steady power.
constexpr size_t kPowerHops = 10;

/// The floor follows a fall at once, and a rise by 6 dB a second.
constexpr double kFloorRisePerHop = 1.014;

/// So that it also rises out of digital silence: -100 dB.
constexpr double kLeastFloorPower = 1e-10;

/// Noise stays within 6 dB of its floor.
constexpr double kBackgroundOverFloor = 4;

/// A steady tone still wins over silence.
constexpr double kFloorActivityShare = 0.03;

/// Fading by 20 dB a second, it outlasts the gap between two notes.
constexpr double kActivityKeptPerHop = 0.955;

}  // namespace

TunerInput::TunerInput(double rate_hz, SlidingFrames::Shape raw, size_t kept_frames)
    : hop_frames_(raw.hop), hum_(rate_hz, raw.hop, raw.length), sound_(kept_frames) {}

void TunerInput::step(std::span<const float> raw) {
  std::shift_left(sound_.begin(), sound_.end(), static_cast<ptrdiff_t>(hop_frames_));
  const std::span<float> hop = std::span(sound_).last(hop_frames_);
  hum_.step(raw, hop);

  const bool is_starting = hop_powers_.size() < kPowerHops;
  if (!is_starting) hop_powers_.pop_front();
  hop_powers_.push_back(std::inner_product(hop.begin(), hop.end(), hop.begin(), 0.0) / hop.size());
  power_ = std::reduce(hop_powers_.begin(), hop_powers_.end()) / hop_powers_.size();
  floor_power_ =
      is_starting ? power_ : std::min(power_, std::max(floor_power_, kLeastFloorPower) * kFloorRisePerHop);
  activity_ = std::max(power_ - (1 - kFloorActivityShare) * floor_power_, kActivityKeptPerHop * activity_);
}

bool TunerInput::is_background() const {
  return power_ <= kBackgroundOverFloor * floor_power_ && 2 * power_ < db_to_power(kLoudestHumDb);
}

}  // namespace twiddle
