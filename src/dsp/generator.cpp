#include "dsp/generator.h"

namespace twiddle {
namespace {

constexpr double kSweepSeconds = 10;
constexpr double kSweepEdgeSeconds = 0.05;
constexpr float kSineRms = std::numbers::sqrt2_v<float> / 2;

}  // namespace

void Generator::add_to(std::span<float> frames, const GeneratorControls& controls) noexcept {
  const Waveform wanted = controls.waveform;
  const double frequency_hz = std::min(controls.frequency_hz.load(), 0.49 * format_.rate_hz);
  if (gain_.rests_at(0)) {
    waveform_ = wanted;
    sweep_seconds_ = 0;
  }
  const float target = controls.is_on && wanted == waveform_ ? controls.amplitude.load() : 0;
  if (target == 0 && gain_.rests_at(0)) return;
  for (size_t at = 0; at < frames.size(); at += format_.channels) {
    const float value = gain_.next(target) * next_sample(frequency_hz);
    for (float& sample : frames.subspan(at, format_.channels)) sample += value;
  }
}

float Generator::next_sample(double frequency_hz) noexcept {
  if (waveform_ == Waveform::kWhiteNoise) return white_.next() * kSineRms / WhiteNoise::kRms;
  if (waveform_ == Waveform::kPinkNoise) return pink_.next() * kSineRms;
  float envelope = 1;
  if (waveform_ == Waveform::kSweep) {
    sweep_seconds_ = std::fmod(sweep_seconds_ + 1 / format_.rate_hz, kSweepSeconds);
    frequency_hz =
        kLowestAudibleHz * std::pow(std::min(kHighestAudibleHz, 0.45 * format_.rate_hz) / kLowestAudibleHz,
                                    sweep_seconds_ / kSweepSeconds);
    envelope = fade_curve(
        std::min(std::min(sweep_seconds_, kSweepSeconds - sweep_seconds_) / kSweepEdgeSeconds, 1.0));
  }
  turns_ += frequency_hz / format_.rate_hz;
  turns_ -= std::floor(turns_);
  double value = std::sin(kTwoPi * turns_);
  // A laptop's speaker cannot play a low string's first partial, but the ear finds it from the others.
  for (int n = 2;
       waveform_ == Waveform::kReferenceTone && n <= 6 && n * frequency_hz < 0.45 * format_.rate_hz; ++n) {
    value += std::sin(kTwoPi * n * turns_) / (n * std::sqrt(n));
  }
  return envelope * static_cast<float>(value);
}

}  // namespace twiddle
