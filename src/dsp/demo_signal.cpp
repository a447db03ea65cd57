#include "dsp/demo_signal.h"

#include <array>

#include "dsp/fade.h"

namespace twiddle {
namespace {

/// E2 A2 D3 G3 B3 E4, some a few cents out, as a real guitar is.
constexpr std::array kOpenStringsHz{82.41, 109.62, 146.83, 196.74, 246.94, 329.40};
constexpr double kPluckSeconds = 0.9;
constexpr double kVoiceStartSeconds = kOpenStringsHz.size() * kPluckSeconds;
constexpr double kSweepStartSeconds = kVoiceStartSeconds + 2.4;
constexpr double kNoiseStartSeconds = kSweepStartSeconds + 2.6;
constexpr double kLoopSeconds = kNoiseStartSeconds + 1.6;

/// 1 between `start` and `end`, with soft edges.
double swell(double seconds, double start, double end, double edge_seconds) {
  return fade_curve(std::clamp(std::min(seconds - start, end - seconds) / edge_seconds, 0.0, 1.0));
}

}  // namespace

void DemoSignal::render(std::span<float> samples) {
  for (float& sample : samples) {
    sample = static_cast<float>(next_sample());
    frame_ = (frame_ + 1) % kFormat.frames_in(kLoopSeconds);
  }
}

void DemoSignal::pluck(double frequency_hz) {
  constexpr double kStiffness = 4e-5;
  constexpr double kPluckPosition = 0.13;
  partials_.clear();
  plucked_frames_ = 0;
  for (int n = 1; n <= 48; ++n) {
    const double partial_hz = n * frequency_hz * std::sqrt((1 + kStiffness * n * n) / (1 + kStiffness));
    const double decay_per_second = 1 + partial_hz / 700;
    partials_.push_back(
        {0.3 * std::sin(kPi * n * kPluckPosition) / std::pow(n, 1.4),
         std::polar(std::exp(-decay_per_second / kFormat.rate_hz), kTwoPi * partial_hz / kFormat.rate_hz)});
  }
}

double DemoSignal::next_string_sample() {
  double sum = 0;
  for (Partial& partial : partials_) {
    partial.phasor *= partial.step;
    sum += partial.phasor.imag();
  }
  const double seconds = plucked_frames_++ / kFormat.rate_hz;
  return sum * swell(seconds, -1, kPluckSeconds, 0.08) * swell(seconds, 0, 1e9, 0.002);
}

double DemoSignal::next_sample() {
  const double seconds = frame_ / kFormat.rate_hz;
  const double noise = noise_.next();
  const double room = 1e-4 * noise;
  if (const size_t pluck_frames = kFormat.frames_in(kPluckSeconds);
      frame_ < kOpenStringsHz.size() * pluck_frames) {
    if (frame_ % pluck_frames == 0) pluck(kOpenStringsHz[frame_ / pluck_frames]);
    return room + next_string_sample();
  }
  if (seconds < kSweepStartSeconds) {
    const double vibrato_cents =
        40 * swell(seconds, kVoiceStartSeconds + 0.3, 1e9, 1) * std::sin(kTwoPi * 5.5 * seconds);
    phase_ += kTwoPi * 440 * std::exp2(vibrato_cents / 1200) / kFormat.rate_hz;
    double voice = 0;
    for (int n = 1; n <= 14; ++n) voice += std::sin(n * phase_) * (n == 6 || n == 7 ? 3.0 : 1.0) / (n * n);
    return room + 0.18 * voice * swell(seconds, kVoiceStartSeconds, kSweepStartSeconds, 0.25);
  }
  if (seconds < kNoiseStartSeconds) {
    const double progress = (seconds - kSweepStartSeconds) / (kNoiseStartSeconds - kSweepStartSeconds);
    phase_ += kTwoPi * 35 * std::pow(500, progress) / kFormat.rate_hz;
    return room + 0.1 * std::sin(phase_) * swell(seconds, kSweepStartSeconds, kNoiseStartSeconds, 0.1);
  }
  phase_ = 0;
  return room + 0.05 * noise * swell(seconds, kNoiseStartSeconds, kLoopSeconds, 0.7);
}

}  // namespace twiddle
