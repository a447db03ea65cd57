#include "repair/isolator.h"

#include <bit>

#include "dsp/bessel.h"
#include "dsp/fade.h"

namespace twiddle {
namespace {

/// A slope's width over its edge's frequency. A third of an octave down is 0.206.
constexpr double kSlopeShare = 0.19;
constexpr double kWidestSlopeHz = 100;   ///< So that a thin box high up stays thin. It rings for 25 ms.
constexpr double kNarrowestSlopeHz = 1;  ///< Bounds the filter at 5 s. Only edges under 5 Hz meet it.

/// Kaiser's design for 80 dB: the window's shape, and half its length in periods of the slope's width.
constexpr double kEdgeKaiserBeta = 7.857;
constexpr double kReachPeriods = 2.52;

double slope_width_hz(double edge_hz) {
  return std::clamp(kSlopeShare * edge_hz, kNarrowestSlopeHz, kWidestSlopeHz);
}

/// From the middle tap outwards.
std::vector<double> half_low_pass(double cutoff_hz, double slope_hz, double rate_hz) {
  const double reach = std::ceil(kReachPeriods * rate_hz / slope_hz);
  const double scale = 1 / bessel_i0(kEdgeKaiserBeta);
  std::vector<double> taps(static_cast<size_t>(reach) + 1, 2 * cutoff_hz / rate_hz);
  for (size_t n = 1; n < taps.size(); ++n) {
    const double window = scale * bessel_i0(kEdgeKaiserBeta * std::sqrt(1 - (n / reach) * (n / reach)));
    taps[n] = window * std::sin(kTwoPi * cutoff_hz * n / rate_hz) / (kPi * n);
  }
  return taps;
}

/// From the middle tap outwards. A side with no room for its slope is open.
std::vector<double> half_band_pass(const Selection& selection, double rate_hz) {
  const double low_hz = selection.low_hz.value_or(0);
  const double high_hz = selection.high_hz.value_or(rate_hz);
  if (low_hz >= rate_hz / 2 || high_hz < low_hz) return {0};
  std::vector<double> taps{1};
  if (const double slope_hz = slope_width_hz(high_hz); high_hz + slope_hz < rate_hz / 2)
    taps = half_low_pass(high_hz + slope_hz / 2, slope_hz, rate_hz);
  if (const double slope_hz = slope_width_hz(low_hz); low_hz > slope_hz) {
    const std::vector<double> below = half_low_pass(low_hz - slope_hz / 2, slope_hz, rate_hz);
    taps.resize(std::max(taps.size(), below.size()));
    for (size_t n = 0; n < below.size(); ++n) taps[n] -= below[n];
  }
  return taps;
}

}  // namespace

FrameSpan frames_of(const TimeSpan& time, double rate_hz) {
  constexpr double kEndlessSeconds = 1e9;
  const auto frame_at = [&](double seconds) -> int64_t {
    return seconds > 0 ? std::llround(std::min(seconds, kEndlessSeconds) * rate_hz) : 0;
  };
  const int64_t start = frame_at(time.start_seconds);
  return {start, std::max(start, frame_at(time.end_seconds))};
}

Isolator::Isolator(StreamFormat format, const Selection& selection, SoundPart part, double fade_seconds)
    : channels_(format.channels),
      part_(part),
      span_(frames_of(selection.time, format.rate_hz)),
      fade_frames_(std::min<int64_t>(format.frames_in(fade_seconds), span_.frames() / 2)) {
  if (part == SoundPart::kWhole) return;
  const std::vector<double> taps = half_band_pass(selection, format.rate_hz);
  if (taps.size() == 1 && taps[0] == 1) return;
  reach_frames_ = std::ssize(taps) - 1;
  const size_t size = std::bit_ceil(std::max<size_t>(3 * taps.size(), block_frames_));
  block_frames_ = static_cast<int64_t>(size) - 2 * reach_frames_;
  fft_.emplace(size);
  signal_.resize(size);
  bins_.resize(fft_->bin_count());
  response_.resize(fft_->bin_count());
  for (size_t n = 0; n < taps.size(); ++n)
    signal_[n] = signal_[(size - n) % size] = static_cast<float>(taps[n]);
  fft_->forward(signal_, response_);
}

FrameSpan Isolator::needed_for(int64_t frame) const {
  // Beyond the block, a fade's length shows whether the sound ends with the span.
  return {std::max<int64_t>(frame - reach_frames_, 0),
          frame + block_frames_ + std::max(reach_frames_, fade_frames_ + 1)};
}

int64_t Isolator::next_edge_after(int64_t frame) const {
  for (const int64_t edge : {span_.start, span_.start + fade_frames_, span_.end - fade_frames_, span_.end}) {
    if (edge > frame) return edge;
  }
  return INT64_MAX;
}

Isolator::Part Isolator::isolate(const Excerpt& sound, int64_t frame) {
  const int64_t known_end = sound.start + static_cast<int64_t>(sound.frames.size() / channels_);
  const FrameSpan piece{frame, std::min({frame + block_frames_, next_edge_after(frame), known_end})};
  if (piece.frames() <= 0) return {};
  const std::span<const double> original =
      sound.frames.subspan((frame - sound.start) * channels_, piece.frames() * channels_);
  const bool is_outside = frame < span_.start || frame >= span_.end;
  if (part_ == SoundPart::kWhole || (is_outside && part_ == SoundPart::kLeftOut)) return {original, true};
  if (is_outside) {
    result_.assign(original.size(), 0);
    return {result_, true};
  }

  result_.assign(original.begin(), original.end());
  if (fft_) filter(sound, piece);
  const bool rises = span_.start > 0 && frame < span_.start + fade_frames_;
  const bool falls = frame >= span_.end - fade_frames_ && !(sound.ends_sound && known_end <= span_.end);
  for (int64_t at = piece.start; at < piece.end && (rises || falls); ++at) {
    const int64_t from_edge = rises ? at - span_.start : span_.end - 1 - at;
    const double gain = fade_curve(static_cast<float>((from_edge + 0.5) / fade_frames_));
    for (double& sample : std::span(result_).subspan((at - frame) * channels_, channels_)) sample *= gain;
  }
  if (part_ == SoundPart::kLeftOut) {
    for (size_t i = 0; i < result_.size(); ++i) result_[i] = original[i] - result_[i];
  }
  return {result_, !fft_ && !rises && !falls};
}

/// Overlap-save. The taps lie around zero, so there is no delay.
void Isolator::filter(const Excerpt& sound, FrameSpan wanted) {
  const int64_t origin = wanted.start - reach_frames_;
  const int64_t known_end = sound.start + static_cast<int64_t>(sound.frames.size() / channels_);
  const FrameSpan known{std::max(origin, sound.start), std::min(wanted.end + reach_frames_, known_end)};
  for (size_t c = 0; c < channels_; ++c) {
    std::ranges::fill(signal_, 0.0F);
    for (int64_t at = known.start; at < known.end; ++at)
      signal_[at - origin] = static_cast<float>(sound.frames[(at - sound.start) * channels_ + c]);
    fft_->forward(signal_, bins_);
    for (size_t k = 0; k < bins_.size(); ++k) bins_[k] *= response_[k].real();
    fft_->inverse(bins_, signal_);
    for (int64_t n = 0; n < wanted.frames(); ++n) result_[n * channels_ + c] = signal_[reach_frames_ + n];
  }
}

}  // namespace twiddle
