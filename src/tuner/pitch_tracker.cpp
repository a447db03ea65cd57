#include "tuner/pitch_tracker.h"

namespace twiddle {
namespace {

constexpr double kOffsetCornerHz = 12;

/// Each is twice the last. The shortest catches a high note at once, and the longest parts A0's partials.
constexpr double kShortestLookSeconds = 0.02125;
constexpr int kLookCount = 4;

/// Two microphones on one instrument must not take turns.
constexpr double kInputChangeRatio = 4;

/// Close enough to full scale, once the offset filter has tilted a flat top.
constexpr float kClippingLevel = 0.98F;
constexpr size_t kClippingHops = 10;

/// Of its error, for each hop. It keeps the strobe on the phase without passing on noise.
constexpr double kPhaseCorrectionShare = 0.2;

SlidingFrames::Shape history_shape(StreamFormat format) {
  const size_t length = format.frames_in(HumFilter::kWindowSeconds);
  const size_t hop = format.frames_in(kPitchHopSeconds);
  return {format.channels, length, hop, length - hop};
}

}  // namespace

PitchTracker::PitchTracker(StreamFormat format, double clock_ppm)
    : true_rate_hz_(format.rate_hz * (1 + clock_ppm / 1e6)),
      offsets_(format.channels),
      history_(history_shape(format)),
      nominations_(kLookCount),
      follower_(true_rate_hz_) {
  for (size_t c = 0; c < format.channels; ++c)
    inputs_.emplace_back(true_rate_hz_, history_.shape(), format.frames_in(PartialMeter::kLongestSeconds));
  // The longest changes slowly, and costs the most.
  for (int i = 0; i < kLookCount; ++i)
    looks_.emplace_back(true_rate_hz_, kShortestLookSeconds * (1 << i), i == kLookCount - 1 ? 2 : 1);
}

void PitchTracker::push(std::span<const float> frames,
                        const std::function<void(const PitchReading&)>& on_reading) {
  const double leak = kTwoPi * kOffsetCornerHz / true_rate_hz_;
  filtered_.resize(frames.size());
  for (size_t c = 0; c < offsets_.size(); ++c) {
    double offset = offsets_[c];
    for (size_t i = c; i < frames.size(); i += offsets_.size()) {
      offset += leak * (frames[i] - offset);
      filtered_[i] = static_cast<float>(frames[i] - offset);
    }
    offsets_[c] = std::abs(offset) < 1e-20 ? 0 : offset;
  }
  history_.push(filtered_, [&] { on_reading(read()); });
}

const TunerInput& PitchTracker::choose_input() {
  for (size_t c = 0; c < inputs_.size(); ++c) inputs_[c].step(history_.channel(c));
  for (size_t c = 0; c < inputs_.size(); ++c) {
    if (inputs_[c].activity() > kInputChangeRatio * inputs_[chosen_input_].activity()) chosen_input_ = c;
  }
  return inputs_[chosen_input_];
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
  const size_t hop = history_.shape().hop;
  PitchReading reading{static_cast<double>(++hop_count_ * hop) / true_rate_hz_, find_pitch(choose_input())};
  if (reading.pitch) {
    turns_ += reading.pitch->frequency_hz * hop / true_rate_hz_;
    if (reading.pitch->phase_turns)
      turns_ += kPhaseCorrectionShare * std::remainder(*reading.pitch->phase_turns - turns_, 1);
  }
  reading.turns = turns_;
  const bool clips =
      !reading.pitch && std::ranges::any_of(history_.channel(chosen_input_).last(kClippingHops * hop),
                                            [](float sample) { return std::abs(sample) > kClippingLevel; });
  reading.hindrance =
      hindrances_.step(looks_.back(), {reading.pitch.has_value(), clips, hum_.hears_only_hum()});
  return reading;
}

}  // namespace twiddle
