#include "engine/playback.h"

namespace twiddle {
namespace {

constexpr size_t kPlaybackPieceFrames = 1024;

/// Surround is folded down as in ITU-R BS.775, and scaled so that it cannot clip.
std::vector<std::array<float, 2>> speaker_mix(const Speakers& speakers, size_t output_channels) {
  constexpr float kHalfPower = std::numbers::sqrt2_v<float> / 2;
  std::vector<std::array<float, 2>> mix;
  std::array<float, 2> totals{};
  for (const std::string& name : speakers) {
    const float weight = name == "L" || name == "R" ? 1 : kHalfPower;
    const float left = name.ends_with('R') ? 0 : weight;
    const float right = name.ends_with('L') ? 0 : weight;
    mix.push_back(output_channels == 1 ? std::array{left + right, 0.0F} : std::array{left, right});
    for (size_t side = 0; side < 2; ++side) totals[side] += mix.back()[side];
  }
  for (std::array<float, 2>& shares : mix) {
    for (float& share : shares) share /= std::max(totals[0], totals[1]);
  }
  return mix;
}

}  // namespace

Playback::Playback(Parts parts)
    : parts_(std::move(parts)),
      mix_(speaker_mix(parts_.speakers, parts_.output.channels)),
      supplied_(kPlaybackPieceFrames * parts_.speakers.size()),
      volume_(parts_.controls->volume, parts_.output.rate_hz),
      closing_(1, parts_.output.rate_hz),
      generator_(parts_.output) {}

void Playback::process(std::span<const float> /*in*/, std::span<float> out) noexcept {
  const size_t channels = parts_.output.channels;
  std::ranges::fill(out, 0.0F);
  for (size_t at = 0; parts_.supply && at < out.size(); at += kPlaybackPieceFrames * channels) {
    play_supply(out.subspan(at, std::min(kPlaybackPieceFrames * channels, out.size() - at)));
  }

  generator_.add_to(out, parts_.controls->generator);

  const float closing_target = parts_.controls->fading_out.load(std::memory_order_relaxed) ? 0 : 1;
  bool clipped = false;
  for (size_t at = 0; at < out.size(); at += channels) {
    const float gain = closing_.next(closing_target);
    for (float& sample : out.subspan(at, channels)) {
      clipped = clipped || std::abs(sample) > 1.0001F;
      sample = std::clamp(sample, -1.0F, 1.0F) * gain;
    }
  }
  if (clipped) parts_.controls->clip_count.fetch_add(1, std::memory_order_relaxed);
}

void Playback::play_supply(std::span<float> out) noexcept {
  const size_t frame_count = out.size() / parts_.output.channels;
  const std::span<float> frames = std::span(supplied_).first(frame_count * mix_.size());
  const bool flowing = parts_.supply->supply(frames);
  if (flowing && parts_.before_eq) parts_.before_eq->write(frames);
  parts_.equalizer->process(frames);
  if (flowing && parts_.after_eq) parts_.after_eq->write(frames);

  const float volume = parts_.controls->volume.load(std::memory_order_relaxed);
  for (size_t n = 0; n < frame_count; ++n) {
    const float gain = volume_.next(volume);
    for (size_t side = 0; side < parts_.output.channels; ++side) {
      float sum = 0;
      for (size_t c = 0; c < mix_.size(); ++c) sum += frames[n * mix_.size() + c] * mix_[c][side];
      out[n * parts_.output.channels + side] = gain * sum;
    }
  }
}

}  // namespace twiddle
