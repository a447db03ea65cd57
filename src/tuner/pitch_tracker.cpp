#include "tuner/pitch_tracker.h"

namespace twiddle {
namespace {

constexpr double kOffsetCornerHz = 12;

/// Each is twice the last. The shortest catches a high note at once, and the longest parts A0's partials.
constexpr double kShortestLookSeconds = 0.02125;
constexpr int kLookCount = 4;

/// Close enough to full scale, once the offset filter has tilted a flat top.
constexpr float kClippingLevel = 0.98F;
constexpr size_t kClippingHops = 10;

/// Of its error, for each hop. It keeps the strobe on the phase without passing on noise.
constexpr double kPhaseCorrectionShare = 0.2;

}  // namespace

PitchTracker::PitchTracker(StreamFormat format, double clock_ppm)
    : front_(format, {.clock_ppm = clock_ppm,
                      .offset_corner_hz = kOffsetCornerHz,
                      .kept_seconds = PartialMeter::kLongestSeconds}),
      nominations_(kLookCount),
      follower_(front_.true_rate_hz()) {
  // The longest changes slowly, and costs the most.
  for (int i = 0; i < kLookCount; ++i)
    looks_.emplace_back(front_.true_rate_hz(), kShortestLookSeconds * (1 << i), i == kLookCount - 1 ? 2 : 1);
}

void PitchTracker::push(std::span<const float> frames,
                        const std::function<void(const PitchReading&)>& on_reading) {
  front_.push(frames, [&] { on_reading(read()); });
}

std::optional<PitchMeasurement> PitchTracker::find_pitch(const TunerInput& input) {
  std::vector<Nomination> named;
  for (size_t i = 0; i < looks_.size(); ++i) {
    if (looks_[i].step(input.sound())) nominations_[i] = nominate(looks_[i], follower_.held());
  }
  hum_.step(looks_.back(), input);
  for (const std::optional<Nomination>& nomination : nominations_) {
    if (nomination && !hum_.could_be_hum(nomination->frequency_hz)) named.push_back(*nomination);
  }
  if (const std::optional<HeldNote> winner = chooser_.step(named)) {
    follower_.hold(winner);
    std::ranges::fill(nominations_, std::nullopt);
  }
  if (follower_.held() && hum_.could_be_hum(follower_.held()->frequency_hz)) follower_.hold(std::nullopt);
  std::optional<PitchMeasurement> pitch = follower_.step(input.sound(), looks_);
  if (pitch && pitch->amplitude < db_to_amplitude(kLoudestHumDb) && hum_.is_learnt_hum(pitch->frequency_hz))
    pitch.reset();
  return pitch;
}

PitchReading PitchTracker::read() {
  const size_t hop = front_.hop_frames();
  PitchReading reading{front_.time_seconds(), find_pitch(front_.input())};
  if (reading.pitch) {
    turns_ += reading.pitch->frequency_hz * hop / front_.true_rate_hz();
    if (reading.pitch->phase_turns)
      turns_ += kPhaseCorrectionShare * std::remainder(*reading.pitch->phase_turns - turns_, 1);
  }
  reading.turns = turns_;
  const bool clips =
      !reading.pitch && std::ranges::any_of(front_.sound_with_hum().last(kClippingHops * hop),
                                            [](float sample) { return std::abs(sample) > kClippingLevel; });
  reading.hindrance =
      hindrances_.step(looks_.back(), {reading.pitch.has_value(), clips, hum_.hears_only_hum()});
  return reading;
}

}  // namespace twiddle
