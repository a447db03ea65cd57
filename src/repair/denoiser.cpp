#include "repair/denoiser.h"

#include "dsp/denormals.h"
#include "fft/vector_math.h"

namespace twiddle {
namespace {

/// How much of a bin's ratio comes from the frame before. Less lets lone bins flare up, which warbles, and
/// more dulls attacks.
constexpr float kFileRatioMemory = 0.92F;
constexpr float kLiveRatioMemory = 0.95F;

/// Real noise wavers, and a sample of it is short.
constexpr float kNoiseMargin = 1.2F;

/// Each backward run serves so many frames, and starts so many beyond them, by when it has forgotten its
/// start.
constexpr size_t kBackwardRunFrames = 16;
constexpr size_t kBackwardRunUpFrames = 8;

/// These keep ratios finite where there is no noise at all. Such a ratio's gain is exactly 1.
constexpr float kLeastNoisePower = 1e-30F;
constexpr float kMostNoiseRatio = 1e12F;

inline float wiener_gain(float ratio) {
  return ratio / (1 + ratio);
}

/// One step of a bin's signal-to-noise ratio. `clean` carries what the last frame kept.
inline float next_ratio(float heard, float memory, float& clean) {
  const float excess = heard > 1 ? heard - 1 : 0;
  const float ratio = memory * clean + (1 - memory) * excess;
  const float gain = wiener_gain(ratio);
  clean = gain * gain * heard;
  return ratio;
}

}  // namespace

size_t Denoiser::hop_for(double rate_hz, Use use) {
  return noise_hop(rate_hz, use == Use::kFile ? kFileNoiseFrameSeconds : kLiveNoiseFrameSeconds);
}

Denoiser::Denoiser(StreamFormat format, Use use)
    : channels_(format.channels),
      memory_(use == Use::kFile ? kFileRatioMemory : kLiveRatioMemory),
      frames_(format, hop_for(format.rate_hz, use), NoiseFrames::Start::kBeforeSound),
      tracker_(frames_.bin_count(), hop() / format.rate_hz),
      held_(use == Use::kFile ? kBackwardRunFrames + kBackwardRunUpFrames : 1,
            {.spectra = std::vector(channels_, AlignedVector<Complex>(frames_.bin_count())),
             .heard_ratio = AlignedVector<float>(frames_.bin_count()),
             .backward_ratio = AlignedVector<float>(frames_.bin_count())}),
      forward_clean_ratio_(frames_.bin_count()),
      backward_clean_ratio_(frames_.bin_count()),
      gains_(frames_.bin_count()),
      overlaps_(channels_, AlignedVector<float>(hop())),
      ready_(hop() * channels_) {}

void Denoiser::set_reduction(double reduce_db, bool gives_removed) noexcept {
  least_gain_ = static_cast<float>(db_to_amplitude(-std::max(0.0, reduce_db)));
  gives_removed_ = gives_removed;
}

void Denoiser::process(std::span<float> frames) noexcept {
  const FlushDenormals flushing;
  silence_broken_samples(frames);
  while (!frames.empty()) {
    const std::span<float> piece =
        frames.first(std::min(frames.size(), (hop() - frames_into_hop_) * channels_));
    frames_.push(piece, [this] { hold_frame(); });
    std::copy_n(ready_.begin() + frames_into_hop_ * channels_, piece.size(), piece.begin());
    frames = frames.subspan(piece.size());
    frames_into_hop_ = (frames_into_hop_ + piece.size() / channels_) % hop();
    if (frames_into_hop_ == 0) release(held_[frame_count_ % held_.size()]);
  }
}

void Denoiser::hold_frame() noexcept {
  HeldFrame& frame = held_[frame_count_++ % held_.size()];
  for (size_t c = 0; c < channels_; ++c) std::ranges::copy(frames_.spectrum(c), frame.spectra[c].begin());
  const std::span<const float> power = frames_.power();
  if (given_noise_.empty() && !frames_.is_silent()) tracker_.add(power);
  const std::span<const float> noise = given_noise_.empty() ? tracker_.noise() : given_noise_;
  for (size_t k = 0; k < power.size(); ++k) {
    const float ratio = power[k] / (kNoiseMargin * noise[k] + kLeastNoisePower);
    frame.heard_ratio[k] = ratio < kMostNoiseRatio ? ratio : kMostNoiseRatio;
  }
  if (held_.size() > 1 && frame_count_ % kBackwardRunFrames == 0) look_back();
}

void Denoiser::look_back() noexcept {
  const float memory = memory_;
  std::ranges::fill(backward_clean_ratio_, 0.0F);
  for (size_t age = 1; age <= held_.size(); ++age) {
    HeldFrame& frame = held_[(frame_count_ + held_.size() - age) % held_.size()];
    for (size_t k = 0; k < gains_.size(); ++k)
      frame.backward_ratio[k] = next_ratio(frame.heard_ratio[k], memory, backward_clean_ratio_[k]);
  }
}

void Denoiser::choose_gains(const HeldFrame& frame) noexcept {
  const float memory = memory_;
  const float backward_share = held_.size() > 1 ? 0.5F : 0;
  const float least_gain = least_gain_;
  for (size_t k = 0; k < gains_.size(); ++k) {
    const float forward = next_ratio(frame.heard_ratio[k], memory, forward_clean_ratio_[k]);
    const float gain = wiener_gain((1 - backward_share) * forward + backward_share * frame.backward_ratio[k]);
    gains_[k] = gain > least_gain ? gain : least_gain;
  }
  if (!gives_removed_) return;
  for (float& gain : gains_) gain = 1 - gain;
}

void Denoiser::release(HeldFrame& frame) noexcept {
  choose_gains(frame);
  for (size_t c = 0; c < channels_; ++c) {
    AlignedVector<Complex>& spectrum = frame.spectra[c];
    for (size_t k = 0; k < gains_.size(); ++k) spectrum[k] *= gains_[k];
    const std::span<const float> sound = frames_.sound_of(spectrum);
    add_samples(overlaps_[c], sound, overlaps_[c]);
    insert_channel(overlaps_[c], channels_, c, ready_);
    std::ranges::copy(sound.subspan(hop()), overlaps_[c].begin());
  }
}

}  // namespace twiddle
